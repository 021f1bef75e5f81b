% generate.py packing 10 --seed 1
bin(1..3,118). item(1,18). item(2,46). item(3,58). item(4,14). item(5,26). item(6,17). item(7,41). item(8,58).
item(9,38). item(10,40).
