% generate.py tour 8 --seed 1
node(1..17). edge(1,9). edge(3,9). edge(5,9). edge(8,9). edge(2,10). edge(4,10). edge(6,10). edge(7,10). edge(1,11).
edge(2,11). edge(7,11). edge(8,11). edge(1,12). edge(4,12). edge(6,12). edge(8,12). edge(1,13). edge(3,13). edge(4,13).
edge(6,13). edge(1,14). edge(3,14). edge(4,14). edge(5,14). edge(1,15). edge(5,15). edge(7,15). edge(8,15). edge(1,16).
edge(2,16). edge(4,16). edge(6,16). edge(1,17). edge(5,17). edge(6,17). edge(7,17).
