<inkscape version="1">
  <!-- What Inkscape 1.2.2 stored after a use of version 1.0's dialog. -->
  <group id="extensions"
     org.splinecore.smooth-path.catmull-rom.ends="natural"
     org.splinecore.smooth-path.fit.unit="px"
     org.splinecore.smooth-path.monotone.ends="natural"
     org.splinecore.smooth-path.isosceles.tangent="bisector"
     org.splinecore.smooth-path.isosceles.ends="natural"
     org.splinecore.smooth-path.bessel.ends="natural"
     org.splinecore.smooth-path.lagrange.unit="px"
     org.splinecore.smooth-path.bezier.unit="px"
     org.splinecore.smooth-path.nurbs.unit="px"
     org.splinecore.smooth-path.corners="auto"
     org.splinecore.smooth-path.join-unit="px"
     org.splinecore.smooth-path.result="replace"
     org.splinecore.smooth-path.catmull-rom.tension="0.1"
     org.splinecore.smooth-path.method="more"
     org.splinecore.smooth-path.more="nurbs"
     org.splinecore.smooth-path.corner-angle="49.9"
     org.splinecore.smooth-path.tabs="guides"
     org.splinecore.smooth-path.report="1"
     org.splinecore.smooth-path.guides.handles="1" />
</inkscape>
