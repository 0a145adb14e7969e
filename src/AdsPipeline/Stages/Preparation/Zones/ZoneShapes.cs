using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace AdsPipeline.Stages.Preparation.Zones;

/// <summary>
/// Brings a layer of zones into the project's system. By default only the vertices are moved, as
/// QGIS, PostGIS and sf do, so that the areas equal those that users get there.
/// </summary>
internal static class ZoneShapes
{
    private const double NotableBendMetres = 100, ShortestEdgeThatBends = 5000;

    public static List<(Geometry Shape, object? Name)> Read(OpenSource source, ZoneSource settings, Crs project)
    {
        var file = source.File;
        var stated = source.Layers() is [var (layer, place), ..] && !settings.FollowEdges ? file.CrsOf(layer.Crs, place) : project;
        var shapes = source.Shapes(stated, [[settings.NameField]]).ConvertAll(shape => (shape.Shape, Name: shape.Values[0]));
        if (stated.IsSame(project))
        {
            return shapes;
        }

        file.WarnOfBallpark(stated, project, file.Name, source.Log);
        var reprojection = Reprojection.Between(stated, project);
        var placed = new List<(Geometry Shape, object? Name)>();
        var unplaced = new List<object?>();
        var bend = 0.0;
        foreach (var (shape, name) in shapes)
        {
            var moved = shape.Copy();
            if (reprojection.Apply(moved))
            {
                bend = Math.Max(bend, LargestBend(shape, moved, reprojection));
                placed.Add((moved.Dimension == Dimension.Surface ? GeometryRepair.ValidPolygons(moved, out _) : moved, name));
            }
            else
            {
                unplaced.Add(name);
            }
        }

        if (unplaced.Count > 0)
        {
            var problem = $"{file.Name}: {unplaced.Count:N0} of its {shapes.Count:N0} shapes, from '{unplaced[0]}' on, "
                + $"have no place on the map of {project}";
            var remedy = $"Check their coordinates, and the `crs` of {file.Key}.";
            if (placed.Count == 0)
            {
                throw new InputException($"{problem}. {remedy}");
            }

            source.Log.Add($"{problem}, and were left out. {remedy}", isLoss: true);
        }

        if (bend > NotableBendMetres)
        {
            source.Warn(
                $"{file.Key}: long edges were drawn straight between their ends, up to {bend:N0} m from their course in {stated}. "
                + "If they follow that course, as a boundary along a parallel does, set `follow_edges: true`.");
        }

        return placed.FindAll(shape => !shape.Shape.IsEmpty);
    }

    /// <summary>How far the middle of an edge, once moved, lies from the straight line between its moved ends.</summary>
    private static double LargestBend(Geometry shape, Geometry moved, Reprojection reprojection)
    {
        var bend = 0.0;
        foreach (var (line, movedLine) in LinearComponentExtracter.GetLines(shape).Zip(LinearComponentExtracter.GetLines(moved)))
        {
            var before = line.Coordinates;
            var after = movedLine.Coordinates;
            for (var i = 1; i < before.Length; i++)
            {
                var straight = new LineSegment(after[i - 1], after[i]);
                if (straight.Length > ShortestEdgeThatBends)
                {
                    var middle = new LineSegment(before[i - 1], before[i]).MidPoint;
                    var (x, y) = reprojection.Apply(middle.X, middle.Y);
                    bend = double.MaxNumber(bend, straight.Distance(new Coordinate(x, y)));
                }
            }
        }

        return bend;
    }
}
