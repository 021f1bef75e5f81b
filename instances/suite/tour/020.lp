% generate.py tour 20 --seed 1
node(1..41). edge(3,21). edge(5,21). edge(9,21). edge(19,21). edge(4,22). edge(15,22). edge(16,22). edge(19,22).
edge(4,23). edge(7,23). edge(13,23). edge(16,23). edge(1,24). edge(13,24). edge(14,24). edge(20,24). edge(4,25).
edge(8,25). edge(9,25). edge(15,25). edge(1,26). edge(11,26). edge(18,26). edge(19,26). edge(1,27). edge(7,27).
edge(13,27). edge(18,27). edge(1,28). edge(8,28). edge(14,28). edge(17,28). edge(8,29). edge(15,29). edge(16,29).
edge(18,29). edge(8,30). edge(12,30). edge(15,30). edge(19,30). edge(1,31). edge(4,31). edge(10,31). edge(14,31).
edge(4,32). edge(6,32). edge(10,32). edge(11,32). edge(7,33). edge(14,33). edge(17,33). edge(20,33). edge(10,34).
edge(16,34). edge(17,34). edge(20,34). edge(2,35). edge(13,35). edge(16,35). edge(19,35). edge(6,36). edge(8,36).
edge(13,36). edge(14,36). edge(3,37). edge(12,37). edge(18,37). edge(20,37). edge(4,38). edge(6,38). edge(15,38).
edge(17,38). edge(12,39). edge(13,39). edge(16,39). edge(17,39). edge(1,40). edge(2,40). edge(10,40). edge(16,40).
edge(6,41). edge(13,41). edge(19,41). edge(20,41).
