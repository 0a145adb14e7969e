using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Density;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>One connected part of a feature. It belongs to one thread.</summary>
internal sealed class Piece(DamageFeature feature, int featureIndex, Envelope box, Geometry? shape)
{
    /// <summary>Pieces cut from one shape drift apart by millimetres when they are projected.</summary>
    public const double TouchingM = 1;

    // Beyond this many pairs of vertices, an index of the larger shape repays its making.
    private const long MostPairsUnindexed = 20_000;

    private IndexedFacetDistance? outline;
    private IndexedPointInAreaLocator? interior;

    public DamageFeature Feature => feature;

    public int FeatureIndex => featureIndex;

    /// <summary>Whether it is the part in which its feature is counted.</summary>
    public bool IsFirst { get; private init; } = true;

    /// <summary>Of the feature's area.</summary>
    public double Share { get; private init; } = 1;

    /// <summary>A polygon or a point; by area, the disc of a point's area. Most pieces lie alone, and are never parsed.</summary>
    public Geometry Shape => field ??= shape ?? YearFeatures.ShapeOf(feature);

    public Envelope Box => box;

    public double AreaHa => (Feature.AreaHa ?? 0) * Share;

    /// <summary>On the grid, once it has been worked out.</summary>
    public Footprint? Footprint { get; set; }

    public static Geometry ShapeOf(DamageFeature feature, DensityWeight weight) =>
        weight == DensityWeight.AreaHa && feature.Kind != FeatureKind.Area && feature.AreaHa > 0
            ? feature.Footprint!
            : YearFeatures.ShapeOf(feature);

    public static IEnumerable<Piece> Of(DamageFeature feature, int index, DensityWeight weight, Dictionary<DamageFeature, Footprint> placed)
    {
        if (YearFeatures.BoxIfPlain(feature) is { } box)
        {
            return [new(feature, index, box, null) { Footprint = placed.GetValueOrDefault(feature) }];
        }

        var shape = ShapeOf(feature, weight);
        if (shape is not GeometryCollection)
        {
            return [new(feature, index, shape.EnvelopeInternal, shape)];
        }

        var area = shape.Area;
        return Dissolve.Parts(shape).Where(part => part.Area > 0).Select((part, place) =>
            new Piece(feature, index, part.EnvelopeInternal, part) { IsFirst = place == 0, Share = part.Area / area });
    }

    public bool Touches(Piece other)
    {
        var (large, small) = Shape.NumPoints >= other.Shape.NumPoints ? (this, other) : (other, this);
        if ((long)large.Shape.NumPoints * small.Shape.NumPoints <= MostPairsUnindexed)
        {
            return Proximity.IsWithin(Shape, other.Shape, TouchingM);
        }

        large.interior ??= new(large.Shape);
        if (large.interior.Locate(small.Shape.Coordinate) != Location.Exterior
            || SimplePointInAreaLocator.IsContained(large.Shape.Coordinate, small.Shape))
        {
            return true;
        }

        large.outline ??= new(large.Shape);
        return large.outline.IsWithinDistance(small.Shape, TouchingM);
    }

    /// <summary>Groups pieces that touch, directly or through others. Each group keeps the given order.</summary>
    public static List<List<Piece>> Connect(List<Piece> pieces)
    {
        if (pieces.Count == 1)
        {
            return [pieces];
        }

        int[] parent = [.. Enumerable.Range(0, pieces.Count)];
        int[] fromWest = [.. parent.OrderBy(index => pieces[index].Box.MinX)];
        for (var place = 0; place < fromWest.Length; place++)
        {
            var one = fromWest[place];
            var box = pieces[one].Box;
            foreach (var other in fromWest.AsSpan(place + 1))
            {
                var otherBox = pieces[other].Box;
                if (otherBox.MinX > box.MaxX + TouchingM)
                {
                    break;
                }

                var isNear = otherBox.MinY <= box.MaxY + TouchingM && otherBox.MaxY >= box.MinY - TouchingM;
                if (isNear && Root(one) != Root(other) && pieces[one].Touches(pieces[other]))
                {
                    parent[Root(other)] = Root(one);
                }
            }
        }

        return [.. pieces.Index().GroupBy(piece => Root(piece.Index), piece => piece.Item).Select(group => group.ToList())];

        int Root(int index)
        {
            while (parent[index] != index)
            {
                parent[index] = parent[parent[index]];
                index = parent[index];
            }

            return index;
        }
    }
}
