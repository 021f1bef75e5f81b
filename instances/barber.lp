% The barber shaves every man who does not shave himself. Who shaves the barber?
man(barber; baker; butcher).
shaves(baker,baker).
shaves(barber,M) :- man(M), not shaves(M,M).
#show shaves/2.
