% generate.py tour 16 --seed 1
node(1..33). edge(5,17). edge(10,17). edge(13,17). edge(14,17). edge(2,18). edge(3,18). edge(5,18). edge(8,18).
edge(7,19). edge(8,19). edge(11,19). edge(15,19). edge(1,20). edge(2,20). edge(7,20). edge(8,20). edge(7,21).
edge(10,21). edge(13,21). edge(16,21). edge(1,22). edge(5,22). edge(8,22). edge(12,22). edge(2,23). edge(6,23).
edge(8,23). edge(10,23). edge(1,24). edge(11,24). edge(15,24). edge(16,24). edge(1,25). edge(7,25). edge(11,25).
edge(15,25). edge(1,26). edge(7,26). edge(12,26). edge(16,26). edge(8,27). edge(13,27). edge(14,27). edge(16,27).
edge(4,28). edge(6,28). edge(8,28). edge(11,28). edge(5,29). edge(8,29). edge(13,29). edge(16,29). edge(1,30).
edge(7,30). edge(9,30). edge(14,30). edge(3,31). edge(4,31). edge(11,31). edge(12,31). edge(2,32). edge(6,32).
edge(10,32). edge(12,32). edge(9,33). edge(11,33). edge(14,33). edge(16,33).
