% generate.py tour 12 --seed 1
node(1..25). edge(2,13). edge(3,13). edge(5,13). edge(10,13). edge(2,14). edge(8,14). edge(10,14). edge(11,14).
edge(2,15). edge(4,15). edge(7,15). edge(11,15). edge(1,16). edge(7,16). edge(8,16). edge(10,16). edge(1,17).
edge(5,17). edge(8,17). edge(10,17). edge(2,18). edge(4,18). edge(10,18). edge(12,18). edge(1,19). edge(6,19).
edge(10,19). edge(11,19). edge(1,20). edge(7,20). edge(9,20). edge(11,20). edge(1,21). edge(4,21). edge(7,21).
edge(11,21). edge(4,22). edge(8,22). edge(9,22). edge(10,22). edge(4,23). edge(6,23). edge(9,23). edge(11,23).
edge(4,24). edge(5,24). edge(8,24). edge(11,24). edge(1,25). edge(2,25). edge(7,25). edge(9,25).
