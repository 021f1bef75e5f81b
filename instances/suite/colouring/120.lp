% generate.py colouring 120 --seed 1
node(1..120). colour(1..4). edge(1,25). edge(1,42). edge(1,45). edge(1,50). edge(1,63). edge(1,72). edge(1,99).
edge(2,4). edge(2,17). edge(2,30). edge(2,38). edge(2,51). edge(2,58). edge(2,70). edge(2,79). edge(2,86). edge(3,4).
edge(3,29). edge(3,37). edge(3,42). edge(3,51). edge(3,54). edge(3,74). edge(3,75). edge(3,82). edge(3,112). edge(4,15).
edge(4,16). edge(4,51). edge(4,63). edge(4,68). edge(4,81). edge(4,84). edge(4,94). edge(4,103). edge(5,19). edge(5,33).
edge(5,66). edge(5,100). edge(5,109). edge(5,110). edge(6,11). edge(6,25). edge(6,41). edge(6,42). edge(6,53).
edge(6,61). edge(6,68). edge(6,101). edge(7,21). edge(7,29). edge(7,101). edge(7,113). edge(8,55). edge(8,89).
edge(9,22). edge(9,33). edge(9,88). edge(9,93). edge(9,117). edge(10,11). edge(10,40). edge(10,42). edge(10,49).
edge(10,52). edge(10,65). edge(10,74). edge(10,94). edge(10,110). edge(10,112). edge(10,118). edge(11,18). edge(11,57).
edge(11,73). edge(11,105). edge(11,110). edge(12,30). edge(12,32). edge(12,36). edge(12,53). edge(12,57). edge(12,84).
edge(12,104). edge(12,111). edge(13,27). edge(13,35). edge(13,41). edge(13,45). edge(13,65). edge(13,70). edge(13,83).
edge(13,87). edge(14,34). edge(14,36). edge(14,42). edge(14,76). edge(14,86). edge(14,91). edge(14,100). edge(14,104).
edge(14,109). edge(15,21). edge(15,44). edge(15,59). edge(15,79). edge(15,83). edge(15,103). edge(15,106). edge(15,119).
edge(16,38). edge(16,56). edge(16,57). edge(16,64). edge(16,85). edge(16,99). edge(16,115). edge(17,18). edge(17,28).
edge(17,38). edge(17,44). edge(17,57). edge(17,104). edge(18,22). edge(18,73). edge(18,75). edge(18,76). edge(18,84).
edge(18,98). edge(18,101). edge(18,103). edge(18,109). edge(19,20). edge(19,37). edge(19,70). edge(19,107). edge(20,23).
edge(20,110). edge(21,26). edge(21,33). edge(21,48). edge(21,54). edge(21,67). edge(21,93). edge(21,96). edge(22,34).
edge(22,51). edge(22,58). edge(22,65). edge(22,68). edge(22,70). edge(22,90). edge(22,106). edge(22,109). edge(22,117).
edge(23,27). edge(23,39). edge(23,68). edge(23,71). edge(23,79). edge(23,86). edge(23,100). edge(24,34). edge(24,41).
edge(24,75). edge(24,80). edge(24,81). edge(25,39). edge(25,64). edge(25,102). edge(26,40). edge(26,49). edge(26,66).
edge(26,70). edge(26,71). edge(26,99). edge(27,37). edge(27,40). edge(27,49). edge(27,70). edge(27,72). edge(27,74).
edge(27,78). edge(27,84). edge(27,89). edge(27,115). edge(28,33). edge(28,35). edge(28,63). edge(28,69). edge(28,73).
edge(28,88). edge(28,116). edge(29,31). edge(29,58). edge(29,71). edge(29,87). edge(29,92). edge(29,98). edge(29,107).
edge(30,44). edge(30,45). edge(30,52). edge(30,71). edge(30,82). edge(30,103). edge(31,38). edge(31,69). edge(31,88).
edge(31,101). edge(31,109). edge(32,35). edge(32,43). edge(32,47). edge(32,49). edge(32,62). edge(32,78). edge(32,86).
edge(32,104). edge(33,48). edge(33,55). edge(33,70). edge(33,71). edge(33,73). edge(33,81). edge(33,100). edge(33,107).
edge(33,116). edge(34,107). edge(35,40). edge(35,47). edge(35,71). edge(35,85). edge(35,93). edge(35,98). edge(35,117).
edge(36,38). edge(36,51). edge(36,82). edge(36,83). edge(36,97). edge(37,76). edge(38,45). edge(38,50). edge(38,59).
edge(38,87). edge(38,93). edge(38,105). edge(38,106). edge(38,115). edge(38,119). edge(39,89). edge(39,95). edge(39,96).
edge(39,109). edge(39,118). edge(40,41). edge(40,45). edge(40,50). edge(40,91). edge(40,104). edge(40,118). edge(41,52).
edge(41,64). edge(41,65). edge(41,77). edge(41,106). edge(41,116). edge(42,90). edge(42,103). edge(42,110).
edge(42,117). edge(43,77). edge(43,79). edge(43,96). edge(44,53). edge(44,54). edge(44,55). edge(44,101). edge(44,108).
edge(45,66). edge(45,82). edge(45,118). edge(46,54). edge(46,59). edge(46,63). edge(46,64). edge(46,75). edge(46,85).
edge(46,87). edge(47,71). edge(47,73). edge(48,63). edge(48,71). edge(48,74). edge(48,95). edge(49,74). edge(49,101).
edge(49,103). edge(49,104). edge(49,108). edge(49,113). edge(49,118). edge(49,119). edge(50,56). edge(50,66).
edge(50,113). edge(51,58). edge(51,76). edge(51,83). edge(51,92). edge(51,108). edge(52,54). edge(52,70). edge(52,73).
edge(52,116). edge(53,65). edge(53,117). edge(54,76). edge(54,110). edge(54,120). edge(55,70). edge(55,93).
edge(55,120). edge(56,65). edge(56,69). edge(56,71). edge(56,76). edge(56,105). edge(56,116). edge(56,117). edge(57,64).
edge(57,68). edge(57,109). edge(57,118). edge(58,88). edge(58,90). edge(58,91). edge(58,92). edge(58,97). edge(58,98).
edge(58,104). edge(59,69). edge(59,73). edge(59,77). edge(59,98). edge(59,115). edge(60,77). edge(60,119). edge(61,64).
edge(61,84). edge(61,89). edge(61,111). edge(62,88). edge(62,92). edge(62,112). edge(63,99). edge(63,105). edge(63,114).
edge(64,65). edge(64,74). edge(64,88). edge(64,113). edge(65,87). edge(65,92). edge(65,107). edge(65,108). edge(65,109).
edge(66,78). edge(66,85). edge(66,86). edge(66,94). edge(66,95). edge(66,98). edge(66,99). edge(66,107). edge(67,89).
edge(67,100). edge(68,84). edge(68,98). edge(69,70). edge(69,73). edge(69,77). edge(69,88). edge(70,94). edge(70,112).
edge(70,117). edge(70,118). edge(71,85). edge(71,99). edge(71,103). edge(71,111). edge(71,117). edge(71,120).
edge(72,79). edge(72,96). edge(72,113). edge(72,119). edge(73,96). edge(73,98). edge(73,103). edge(73,104).
edge(73,109). edge(74,83). edge(74,87). edge(74,109). edge(75,76). edge(75,79). edge(75,97). edge(75,115). edge(76,101).
edge(76,105). edge(77,93). edge(77,104). edge(77,107). edge(78,94). edge(78,98). edge(78,112). edge(78,118).
edge(79,100). edge(79,109). edge(79,112). edge(80,91). edge(80,101). edge(80,116). edge(80,117). edge(81,85).
edge(81,103). edge(82,94). edge(83,92). edge(83,102). edge(83,113). edge(84,115). edge(84,118). edge(85,108).
edge(86,117). edge(87,100). edge(87,103). edge(87,108). edge(87,115). edge(88,90). edge(88,94). edge(88,120).
edge(90,95). edge(90,113). edge(92,100). edge(92,111). edge(93,97). edge(93,98). edge(93,111). edge(93,115).
edge(93,117). edge(94,107). edge(94,117). edge(95,113). edge(95,117). edge(96,103). edge(96,108). edge(97,102).
edge(98,103). edge(98,109). edge(100,102). edge(100,112). edge(100,115). edge(101,110). edge(101,111). edge(101,119).
edge(102,109). edge(102,111). edge(102,114). edge(103,109). edge(104,110). edge(104,116). edge(105,120). edge(106,111).
edge(106,114). edge(107,115). edge(108,113). edge(108,118). edge(109,119).
