% generate.py colouring 40 --seed 1
node(1..40). colour(1..4). edge(1,15). edge(1,18). edge(1,19). edge(1,23). edge(1,25). edge(1,36). edge(1,39).
edge(1,40). edge(2,8). edge(2,15). edge(2,19). edge(2,21). edge(2,26). edge(2,29). edge(2,31). edge(2,32). edge(2,34).
edge(2,35). edge(3,6). edge(3,7). edge(3,8). edge(3,10). edge(3,17). edge(3,20). edge(3,21). edge(3,25). edge(3,31).
edge(3,38). edge(4,14). edge(4,28). edge(5,6). edge(5,8). edge(5,9). edge(5,16). edge(5,17). edge(5,19). edge(5,20).
edge(5,27). edge(5,37). edge(6,24). edge(6,27). edge(6,36). edge(6,37). edge(7,11). edge(7,12). edge(7,14). edge(7,17).
edge(7,18). edge(7,21). edge(7,32). edge(7,36). edge(8,9). edge(8,17). edge(8,19). edge(8,22). edge(8,35). edge(8,37).
edge(8,40). edge(9,11). edge(9,17). edge(9,20). edge(9,22). edge(9,34). edge(9,37). edge(9,38). edge(10,25).
edge(11,13). edge(11,17). edge(11,20). edge(11,29). edge(11,30). edge(11,33). edge(11,34). edge(11,35). edge(12,23).
edge(12,27). edge(12,36). edge(12,38). edge(13,16). edge(13,17). edge(13,20). edge(13,23). edge(13,33). edge(13,35).
edge(13,38). edge(14,18). edge(14,28). edge(14,33). edge(14,36). edge(14,37). edge(15,23). edge(15,29). edge(15,30).
edge(15,34). edge(15,35). edge(15,36). edge(15,38). edge(16,18). edge(16,19). edge(16,26). edge(17,33). edge(17,37).
edge(18,19). edge(18,24). edge(18,29). edge(18,30). edge(18,36). edge(19,25). edge(19,37). edge(19,38). edge(20,25).
edge(21,30). edge(21,37). edge(22,24). edge(22,27). edge(22,33). edge(22,39). edge(22,40). edge(23,27). edge(23,30).
edge(23,35). edge(23,37). edge(24,31). edge(24,32). edge(24,36). edge(25,28). edge(25,31). edge(25,33). edge(25,36).
edge(25,38). edge(26,33). edge(26,34). edge(26,38). edge(26,40). edge(27,32). edge(27,36). edge(27,37). edge(28,33).
edge(28,37). edge(28,39). edge(29,32). edge(29,33). edge(29,34). edge(30,39). edge(31,32). edge(32,33). edge(32,35).
edge(32,36). edge(32,39). edge(33,40). edge(35,40). edge(36,37). edge(38,40).
