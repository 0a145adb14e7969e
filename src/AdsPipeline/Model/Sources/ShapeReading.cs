using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Sources;

/// <summary>
/// Reads the shapes of a source that is not a survey, such as forest or zones, and logs all that it passes
/// over.
/// </summary>
internal sealed class ShapeReading(OpenSource source, Crs crs, Envelope? within, bool onlyPolygons)
{
    private readonly List<(Geometry, object?[])> shapes = [];
    private readonly string? filter = (source.File.Settings as PolygonSource)?.Filter;

    private string Kind => onlyPolygons ? "polygons" : "shapes";

    public List<(Geometry Shape, object?[] Values)> Read(IReadOnlyList<string[]> fields)
    {
        var file = source.File;
        var layers = source.Layers();
        var taken = layers.Where(found => Read(found.Layer, found.Name, fields))
            .Select(found => found.Layer.Name)
            .ToList();
        if (taken.Count == 0)
        {
            var meeting = filter is null ? "" : $" that meet the filter \"{filter}\"";
            throw new InputException($"{file.Name}: holds no {Kind}{meeting}. Check {file.Key}.");
        }

        if (layers.Count > 1 && file.Settings.Layers.Count == 0)
        {
            var used = taken.Count == 1
                ? $"those of {taken[0]} were taken"
                : $"those of {string.Join(" and ", taken)} were merged";
            source.Warn(
                $"{file.Name} holds the layers {string.Join(", ", layers.Select(found => found.Layer.Name))}, "
                + $"and for {Kind} {used}. "
                + $"Choose with `layers` in {file.Key}, as in layers: [{taken[0]}].");
        }

        return shapes;
    }

    /// <summary>Whether the layer has any shape of the kind wanted, inside the box or not.</summary>
    private bool Read(VectorLayer layer, string place, IReadOnlyList<string[]> fields)
    {
        Placing? placing = null;
        string? firstFault = null;
        List<long> unreadable = [], otherKinds = [], unplaced = [], repaired = [];
        foreach (var feature in Filtered(layer, place, [.. fields.Select(names => layer.FieldIndex(names))]))
        {
            if (FeatureShape.Parse(feature.Wkb).Shape is not { IsEmpty: false } shape)
            {
                unreadable.Add(feature.Id);
            }
            else if (onlyPolygons && shape.Dimension != Dimension.Surface)
            {
                otherKinds.Add(feature.Id);
            }
            else if ((placing ??= PlacingOf(layer, place)).Move(shape) is not { } moved)
            {
                unplaced.Add(within is not null ? feature.Id : throw new InputException(
                    $"{place}, feature {feature.Id}: its coordinates are not valid in {placing.Source}. "
                    + "Check the `crs` setting."));
            }
            else if (within?.Intersects(moved.EnvelopeInternal) != false)
            {
                string? fault = null;
                var valid = moved.Dimension == Dimension.Surface
                    ? GeometryRepair.ValidPolygons(moved, out fault, layer.HasLooseRings)
                    : moved;
                if (valid.IsEmpty)
                {
                    unreadable.Add(feature.Id);
                    continue;
                }

                shapes.Add((valid, feature.Values));
                repaired.AddRange(fault is null ? [] : [feature.Id]);
                firstFault ??= fault;
            }
        }

        Report(place, unreadable, "left out, having no geometry that can be used", isLoss: true);
        Report(place, placing is null ? [] : otherKinds, "left out, being points or lines", isLoss: true);
        Report(place, unplaced, $"left out, having no place in {crs}", isLoss: false);
        Report(place, repaired, $"repaired, not being valid ({firstFault})", isLoss: false);
        return placing is not null;
    }

    private IEnumerable<VectorFeature> Filtered(VectorLayer layer, string place, int[] positions)
    {
        if (filter is null)
        {
            return layer.Read(positions);
        }

        if (layer is GdalLayer own)
        {
            own.Filter(filter);
            return own.Read(positions);
        }

        var kept = new RowFilter(filter, source.File.Key).Test(layer, place, []);
        return layer.Read(positions).Where((_, index) => kept[index]);
    }

    private Placing PlacingOf(VectorLayer layer, string place)
    {
        var stated = source.File.CrsOf(layer.Crs, place);
        source.File.WarnOfBallpark(stated, crs, place, source.Log);
        return new(stated, Reprojection.Between(stated, crs), stated.IsSame(crs), stated.IsGeographic);
    }

    private void Report(string place, List<long> features, string outcome, bool isLoss)
    {
        if (features.Count > 0)
        {
            var which = features.Count == 1
                ? $"feature {features[0]} was"
                : $"{features.Count:N0} features, from feature {features[0]} on, were";
            source.Log.Add($"{place}: {which} {outcome}.", isLoss);
        }
    }

    private sealed record Placing(Crs Source, Reprojection Reprojection, bool IsSame, bool IsInDegrees)
    {
        /// <summary>An edge that is straight in degrees, such as a state line, is a curve on the map.</summary>
        public Geometry? Move(Geometry shape)
        {
            var moved = IsSame ? shape : Projections.WithShortEdges(shape, IsInDegrees);
            return Reprojection.Apply(moved) ? moved : null;
        }
    }
}
