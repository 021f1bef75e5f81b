% generate.py packing 16 --seed 1
bin(1..3,193). item(1,18). item(2,46). item(3,58). item(4,14). item(5,26). item(6,17). item(7,41). item(8,58).
item(9,38). item(10,40). item(11,51). item(12,34). item(13,60). item(14,23). item(15,16). item(16,41).
