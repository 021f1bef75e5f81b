% generate.py colouring 80 --seed 1
node(1..80). colour(1..4). edge(1,23). edge(1,42). edge(1,45). edge(1,72). edge(1,78). edge(2,30). edge(2,38).
edge(2,49). edge(2,58). edge(2,59). edge(2,72). edge(2,73). edge(2,79). edge(3,4). edge(3,8). edge(3,10). edge(3,11).
edge(3,29). edge(3,37). edge(3,42). edge(3,51). edge(3,54). edge(4,6). edge(4,15). edge(4,16). edge(4,51). edge(4,63).
edge(4,68). edge(4,70). edge(4,77). edge(5,10). edge(5,19). edge(5,49). edge(5,70). edge(5,76). edge(6,11). edge(6,14).
edge(6,15). edge(6,40). edge(6,42). edge(6,61). edge(6,68). edge(7,10). edge(7,21). edge(7,28). edge(7,64). edge(8,55).
edge(9,16). edge(9,18). edge(9,22). edge(9,31). edge(9,33). edge(9,41). edge(9,58). edge(9,73). edge(10,18).
edge(10,35). edge(10,40). edge(10,42). edge(10,53). edge(10,71). edge(10,74). edge(11,16). edge(11,18). edge(11,47).
edge(11,73). edge(11,79). edge(12,24). edge(12,32). edge(12,33). edge(12,36). edge(12,53). edge(12,57). edge(12,58).
edge(12,79). edge(13,27). edge(13,35). edge(13,41). edge(13,43). edge(13,65). edge(13,72). edge(14,33). edge(14,37).
edge(14,40). edge(14,41). edge(14,56). edge(14,64). edge(14,66). edge(14,71). edge(15,21). edge(15,33). edge(15,35).
edge(15,44). edge(15,49). edge(15,69). edge(15,79). edge(16,18). edge(16,33). edge(16,43). edge(16,53). edge(16,54).
edge(16,56). edge(16,57). edge(16,73). edge(17,18). edge(17,33). edge(17,38). edge(17,39). edge(17,44). edge(17,67).
edge(17,80). edge(18,22). edge(18,33). edge(18,44). edge(18,73). edge(18,75). edge(18,76). edge(19,27). edge(19,41).
edge(19,49). edge(19,70). edge(20,23). edge(20,61). edge(21,26). edge(21,31). edge(21,33). edge(21,39). edge(21,58).
edge(21,66). edge(21,67). edge(22,34). edge(22,48). edge(22,51). edge(22,58). edge(22,59). edge(22,65). edge(22,68).
edge(22,69). edge(22,70). edge(23,30). edge(23,37). edge(23,39). edge(23,47). edge(23,52). edge(23,66). edge(24,38).
edge(24,42). edge(24,70). edge(24,80). edge(25,31). edge(25,34). edge(25,65). edge(25,68). edge(25,76). edge(26,32).
edge(26,35). edge(26,45). edge(26,65). edge(26,66). edge(26,70). edge(27,34). edge(27,40). edge(27,41). edge(27,49).
edge(27,50). edge(27,66). edge(27,71). edge(27,72). edge(27,74). edge(28,35). edge(28,55). edge(28,63). edge(28,73).
edge(28,80). edge(29,30). edge(29,31). edge(29,36). edge(29,57). edge(29,62). edge(29,68). edge(29,70). edge(29,71).
edge(30,45). edge(30,50). edge(30,63). edge(30,71). edge(30,76). edge(31,38). edge(31,57). edge(32,33). edge(32,36).
edge(32,39). edge(32,49). edge(32,52). edge(32,62). edge(32,78). edge(33,55). edge(33,58). edge(33,62). edge(33,65).
edge(33,70). edge(33,71). edge(33,73). edge(34,36). edge(34,46). edge(35,38). edge(35,47). edge(35,58). edge(35,71).
edge(36,38). edge(36,59). edge(36,77). edge(37,39). edge(38,45). edge(38,50). edge(38,59). edge(38,70). edge(38,71).
edge(38,73). edge(39,71). edge(40,50). edge(40,70). edge(40,74). edge(40,75). edge(40,79). edge(41,52). edge(41,64).
edge(41,68). edge(41,75). edge(41,77). edge(41,80). edge(42,57). edge(42,59). edge(42,73). edge(42,74). edge(43,59).
edge(43,77). edge(44,48). edge(44,51). edge(44,52). edge(44,53). edge(44,54). edge(44,74). edge(45,51). edge(45,58).
edge(45,69). edge(45,74). edge(46,54). edge(46,59). edge(46,63). edge(46,64). edge(46,68). edge(46,75). edge(47,62).
edge(48,51). edge(48,65). edge(48,66). edge(48,71). edge(49,56). edge(49,61). edge(49,70). edge(49,71). edge(49,74).
edge(49,76). edge(50,56). edge(50,66). edge(51,58). edge(51,65). edge(51,73). edge(52,54). edge(52,66). edge(52,79).
edge(53,63). edge(54,73). edge(54,74). edge(54,76). edge(55,65). edge(56,65). edge(56,69). edge(56,71). edge(56,74).
edge(56,78). edge(57,65). edge(57,69). edge(57,75). edge(58,64). edge(58,67). edge(59,77). edge(60,77). edge(61,64).
edge(61,70). edge(63,69). edge(63,78). edge(64,65). edge(64,71). edge(64,74). edge(64,76). edge(66,78). edge(66,80).
edge(69,70). edge(69,77). edge(70,79). edge(71,73). edge(71,75). edge(72,79). edge(75,76). edge(75,77). edge(79,80).
