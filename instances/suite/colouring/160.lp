% generate.py colouring 160 --seed 1
node(1..160). colour(1..4). edge(1,48). edge(1,83). edge(1,89). edge(1,100). edge(1,143). edge(1,156). edge(2,24).
edge(2,46). edge(2,49). edge(2,77). edge(2,123). edge(2,144). edge(2,156). edge(3,27). edge(3,52). edge(3,65).
edge(3,75). edge(3,76). edge(3,90). edge(3,98). edge(3,117). edge(3,135). edge(3,144). edge(4,8). edge(4,12).
edge(4,59). edge(4,76). edge(4,78). edge(4,116). edge(4,146). edge(4,158). edge(5,16). edge(5,22). edge(5,38).
edge(5,73). edge(5,84). edge(5,102). edge(6,8). edge(6,20). edge(6,56). edge(6,57). edge(6,58). edge(6,105).
edge(6,107). edge(6,111). edge(6,114). edge(7,11). edge(7,30). edge(7,31). edge(7,59). edge(7,125). edge(7,135).
edge(7,139). edge(8,43). edge(8,49). edge(8,63). edge(8,75). edge(8,102). edge(8,125). edge(8,126). edge(8,136).
edge(8,154). edge(9,19). edge(9,99). edge(9,127). edge(9,137). edge(9,140). edge(9,151). edge(10,38). edge(10,95).
edge(10,97). edge(10,138). edge(10,152). edge(11,22). edge(11,30). edge(11,33). edge(11,34). edge(11,79). edge(11,83).
edge(11,109). edge(11,135). edge(12,28). edge(12,48). edge(12,77). edge(12,110). edge(12,121). edge(12,131).
edge(13,19). edge(13,35). edge(13,41). edge(13,55). edge(13,89). edge(13,143). edge(13,145). edge(13,159). edge(14,24).
edge(14,127). edge(14,157). edge(15,67). edge(15,110). edge(15,130). edge(15,137). edge(15,139). edge(15,149).
edge(15,153). edge(16,53). edge(16,63). edge(16,91). edge(16,110). edge(16,135). edge(17,31). edge(17,34). edge(17,35).
edge(17,61). edge(17,66). edge(17,82). edge(17,115). edge(17,146). edge(17,148). edge(18,20). edge(18,43). edge(18,69).
edge(18,79). edge(18,91). edge(18,109). edge(18,116). edge(18,127). edge(18,147). edge(19,49). edge(19,56). edge(19,69).
edge(19,79). edge(19,105). edge(19,124). edge(19,142). edge(19,155). edge(19,157). edge(20,35). edge(20,80).
edge(20,84). edge(20,104). edge(20,147). edge(21,55). edge(21,93). edge(21,98). edge(21,119). edge(21,135).
edge(21,145). edge(21,158). edge(22,32). edge(22,36). edge(22,78). edge(23,72). edge(23,100). edge(23,110).
edge(23,113). edge(23,138). edge(23,157). edge(24,42). edge(24,47). edge(24,63). edge(24,66). edge(24,70). edge(24,106).
edge(24,109). edge(24,111). edge(24,115). edge(25,39). edge(25,54). edge(25,57). edge(25,69). edge(25,105).
edge(25,109). edge(26,53). edge(26,59). edge(26,69). edge(26,81). edge(26,86). edge(26,103). edge(26,127). edge(26,129).
edge(26,140). edge(26,143). edge(26,152). edge(27,34). edge(27,65). edge(27,82). edge(27,112). edge(27,127).
edge(27,142). edge(28,59). edge(28,65). edge(28,69). edge(28,73). edge(28,79). edge(28,123). edge(28,131). edge(29,35).
edge(29,65). edge(29,69). edge(29,97). edge(29,152). edge(30,42). edge(30,45). edge(30,53). edge(30,78). edge(30,88).
edge(30,117). edge(30,137). edge(30,156). edge(30,158). edge(31,35). edge(31,66). edge(31,71). edge(31,85). edge(31,86).
edge(31,105). edge(31,108). edge(31,111). edge(31,139). edge(31,146). edge(32,39). edge(32,108). edge(32,114).
edge(32,115). edge(33,36). edge(33,76). edge(33,77). edge(33,88). edge(33,89). edge(33,95). edge(33,114). edge(33,160).
edge(34,65). edge(34,66). edge(34,78). edge(34,81). edge(34,128). edge(34,133). edge(35,44). edge(35,55). edge(35,66).
edge(35,87). edge(35,146). edge(35,149). edge(36,113). edge(36,151). edge(36,152). edge(37,53). edge(37,82).
edge(38,65). edge(38,98). edge(38,100). edge(38,106). edge(38,107). edge(38,139). edge(38,156). edge(39,41).
edge(39,46). edge(39,53). edge(39,99). edge(39,106). edge(39,119). edge(39,137). edge(40,46). edge(40,102).
edge(40,121). edge(40,123). edge(41,52). edge(41,62). edge(41,66). edge(41,77). edge(41,131). edge(42,115).
edge(42,134). edge(42,135). edge(42,141). edge(43,96). edge(43,102). edge(43,116). edge(43,130). edge(43,134).
edge(43,138). edge(43,140). edge(43,149). edge(44,67). edge(44,77). edge(44,79). edge(44,97). edge(44,101).
edge(44,118). edge(44,120). edge(44,129). edge(44,136). edge(44,140). edge(45,67). edge(45,73). edge(45,90).
edge(45,94). edge(45,103). edge(45,124). edge(45,131). edge(45,157). edge(46,59). edge(46,65). edge(46,70). edge(46,77).
edge(46,87). edge(46,123). edge(47,139). edge(47,156). edge(48,76). edge(48,84). edge(48,106). edge(48,160).
edge(49,62). edge(49,67). edge(49,130). edge(49,136). edge(49,140). edge(50,72). edge(50,105). edge(50,152).
edge(51,64). edge(51,103). edge(51,131). edge(51,136). edge(52,57). edge(52,70). edge(52,89). edge(52,130).
edge(52,138). edge(52,139). edge(52,158). edge(53,67). edge(53,80). edge(53,98). edge(53,99). edge(53,142).
edge(53,143). edge(53,144). edge(54,61). edge(54,79). edge(54,82). edge(54,131). edge(54,136). edge(54,147).
edge(55,69). edge(55,100). edge(55,110). edge(55,125). edge(55,128). edge(55,160). edge(56,109). edge(56,125).
edge(56,141). edge(56,146). edge(56,159). edge(57,60). edge(57,71). edge(57,85). edge(57,113). edge(57,140).
edge(57,145). edge(58,62). edge(58,66). edge(58,123). edge(58,135). edge(58,141). edge(58,145). edge(59,100).
edge(59,152). edge(60,61). edge(60,89). edge(60,101). edge(60,103). edge(60,125). edge(60,141). edge(61,75).
edge(61,109). edge(62,103). edge(62,114). edge(62,121). edge(63,67). edge(63,78). edge(63,103). edge(63,123).
edge(63,129). edge(63,147). edge(63,156). edge(64,65). edge(64,69). edge(64,70). edge(64,72). edge(64,75). edge(64,97).
edge(65,84). edge(65,110). edge(65,115). edge(65,123). edge(65,139). edge(65,148). edge(66,105). edge(66,107).
edge(66,130). edge(66,142). edge(66,146). edge(67,71). edge(67,92). edge(67,98). edge(67,106). edge(67,116).
edge(67,125). edge(67,157). edge(68,72). edge(68,106). edge(68,118). edge(69,85). edge(69,86). edge(69,89). edge(69,94).
edge(69,99). edge(69,115). edge(69,126). edge(69,141). edge(70,72). edge(70,76). edge(70,84). edge(70,119).
edge(70,131). edge(70,143). edge(71,103). edge(71,108). edge(71,118). edge(71,131). edge(72,76). edge(72,123).
edge(72,154). edge(73,78). edge(73,119). edge(73,125). edge(73,135). edge(74,132). edge(74,138). edge(74,149).
edge(74,151). edge(75,89). edge(75,118). edge(76,100). edge(76,131). edge(76,140). edge(76,141). edge(76,145).
edge(77,107). edge(77,113). edge(77,142). edge(78,132). edge(78,140). edge(78,155). edge(79,116). edge(79,119).
edge(79,123). edge(79,139). edge(79,158). edge(80,93). edge(80,99). edge(80,147). edge(80,150). edge(81,103).
edge(81,127). edge(81,137). edge(81,140). edge(81,160). edge(82,84). edge(82,91). edge(82,99). edge(82,111).
edge(82,136). edge(82,149). edge(82,153). edge(83,102). edge(83,117). edge(83,148). edge(84,113). edge(84,134).
edge(84,136). edge(84,145). edge(84,147). edge(85,87). edge(85,118). edge(85,128). edge(86,111). edge(86,154).
edge(87,93). edge(87,95). edge(87,100). edge(87,102). edge(87,103). edge(87,104). edge(87,106). edge(87,125).
edge(87,148). edge(88,108). edge(88,114). edge(88,154). edge(89,137). edge(89,148). edge(90,101). edge(90,116).
edge(91,118). edge(91,124). edge(91,149). edge(92,107). edge(92,126). edge(92,127). edge(92,136). edge(92,157).
edge(93,135). edge(94,116). edge(94,117). edge(94,124). edge(95,100). edge(95,101). edge(95,104). edge(95,129).
edge(95,131). edge(95,134). edge(95,152). edge(95,154). edge(96,124). edge(96,129). edge(96,141). edge(97,139).
edge(97,147). edge(97,151). edge(98,111). edge(98,121). edge(98,137). edge(98,141). edge(98,145). edge(99,132).
edge(100,111). edge(100,115). edge(101,116). edge(101,128). edge(101,130). edge(101,131). edge(102,115). edge(102,145).
edge(103,108). edge(103,126). edge(103,144). edge(103,157). edge(104,107). edge(104,132). edge(104,160). edge(105,133).
edge(106,125). edge(106,139). edge(106,141). edge(107,145). edge(107,147). edge(108,151). edge(109,129). edge(109,137).
edge(109,138). edge(109,145). edge(110,130). edge(110,149). edge(110,155). edge(111,138). edge(111,141). edge(111,147).
edge(111,156). edge(112,129). edge(113,129). edge(113,138). edge(113,149). edge(114,130). edge(114,149). edge(115,135).
edge(116,127). edge(116,133). edge(116,149). edge(116,159). edge(117,154). edge(119,153). edge(119,154). edge(120,131).
edge(121,132). edge(121,139). edge(122,128). edge(123,127). edge(124,150). edge(125,132). edge(125,137). edge(126,135).
edge(126,155). edge(127,140). edge(127,142). edge(127,147). edge(127,154). edge(128,130). edge(128,151). edge(129,134).
edge(130,137). edge(131,156). edge(131,158). edge(131,160). edge(132,155). edge(132,156). edge(134,138). edge(134,144).
edge(136,157). edge(137,154). edge(138,139). edge(140,157). edge(141,149). edge(141,150). edge(142,146). edge(142,147).
edge(144,149). edge(144,154). edge(144,157). edge(149,150). edge(149,152). edge(149,153). edge(149,155). edge(150,160).
edge(151,152). edge(157,160).
