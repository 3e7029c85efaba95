using Rccm.Control;
using Rccm.Planning.Imports;

namespace Rccm.Fuzz;

/// <summary>Valid paths and missions, each with as many of its reader's branches as a few lines can hold.</summary>
internal static class PathSamples
{
    public const string Kml = """
        <kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>
        <Placemark><Point><coordinates>5.1,52.1</coordinates></Point></Placemark>
        <Placemark><LineString><altitudeMode>relativeToGround</altitudeMode>
        <coordinates>5.1,52.1,0 5.1,52.1,8 5.1003,52.1,8</coordinates></LineString></Placemark>
        <Placemark><gx:Track><altitudeMode>relativeToGround</altitudeMode>
        <gx:coord>5.1003 52.1 8</gx:coord><gx:coord>5.1003 52.1002 0</gx:coord></gx:Track></Placemark>
        </Document></kml>
        """;

    public const string Mission = """
        QGC WPL 110
        0 1 0 16 0 0 0 0 52.1 5.1 12 1
        1 0 3 22 0 0 0 0 0 0 8 1
        2 0 3 201 0 0 0 0 52.1002 5.1 0 1
        3 0 3 600 4 0 0 0 0 0 0 1
        4 0 3 18 2 0 -9 0 52.1003 5.1002 9 1
        5 0 3 112 2 0 0 0 0 0 0 1
        6 0 3 115 90 20 1 1 0 0 0 1
        7 0 3 178 3 1 0 0 0 0 0 1
        8 0 3 31 0 0 0 0 52.1 5.1004 14 1
        9 0 3 601 4 1 0 0 0 0 0 1
        10 0 3 94 5 0 0 0 0 0 0 1
        11 0 3 20 0 0 0 0 0 0 0 1
        """;

    public const string Keyframes =
        "Time [msec],x [cm],y [cm],z [cm],yaw_deg,frame,Red\n0,0,0,100,0,enu,255\n1000,50,0,100,0,enu,0\n" +
        "2000,100,10,100,20,enu,0\n9000,100,10,100,90,enu,0\n12000,100,300,250,90,enu,9\n";

    public const string Waypoints = "north;east;down;yaw_deg;hold;speed [km/h]\n0;0;-1,5;;;\n4;1;-2;90;1;9\n";

    public static string Tum() => "# timestamp tx ty tz qx qy qz qw\n" + string.Concat(
        Enumerable.Range(0, 18).Select(i => $"{1700000000 + (i / 30.0):0.00} {i * i * 0.003:0.00} 0 1.5 0 0 0 1\n"));

    /// <summary>Stops short of planning, which may rightly take long.</summary>
    public static void ReadWaypoints(string text) =>
        WaypointTable.Read(new PathTable(PathTable.Parse(text, "a.csv")), WorldFrame.Ned, _ => { });
}
