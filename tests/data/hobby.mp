% mpost -numbersystem=double hobby.mp writes hobby.txt: one path a line, as "open" or "closed"
% and then the x and y of each segment's four control points.
def emit(expr p) =
  string line; line := if cycle p: "closed" else: "open" fi;
  for i = 0 upto length p - 1:
    for z = point i of p, postcontrol i of p, precontrol i + 1 of p, point i + 1 of p:
      line := line & " " & decimal xpart z & " " & decimal ypart z;
    endfor
  endfor
  write line to "hobby.txt";
enddef;
emit((0,0)..(30,25)..(70,5));
emit((0,0)..(12,50)..(44,61)..(47,20)..(90,-8)..(93,40));
emit((0,0)..(100,2)..(3,6)..(101,12)..(102,13));
emit((0,0)..(50,10)..(20,45)..cycle);
emit((0,0)..(64,12)..(30,33)..(75,80)..(-11,58)..(4,30)..cycle);
emit((0,0)..(40,30)..(40,-30)..(-40,30)..(-40,-30)..cycle);
end
