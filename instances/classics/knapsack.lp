% Pack what is worth most, within a limit on the weight.
#const limit = 10.

% item(Name,Weight,Worth)
item(tent,5,10). item(stove,3,6). item(rope,2,3). item(map,1,5). item(books,4,4). item(water,3,8).

{ pack(I) : item(I,_,_) }.
:- #sum { Weight,I : pack(I), item(I,Weight,_) } > limit.

#maximize { Worth,I : pack(I), item(I,_,Worth) }.
#show pack/1.
