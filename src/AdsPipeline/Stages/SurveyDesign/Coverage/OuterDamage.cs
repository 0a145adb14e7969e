using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Stages.SurveyDesign.Coverage;

/// <summary>Measures the damage on the parts of the strips that lie beyond the forest's ends. Thread-safe.</summary>
internal sealed class OuterDamage
{
    private const double Step = ForestEnds.StepMetres;
    private const double Hectare = Units.SquareMetresPerHectare;

    private readonly List<OuterPart> parts = [];
    private readonly STRtree<int> index = new();

    public OuterDamage(SamplingFrame frame, IReadOnlyList<TransectEnds> forest)
    {
        foreach (var (axis, ends) in frame.Axes()!.Zip(forest))
        {
            Stretch[] outer = [new(0, ends.FromKm), new(ends.ToKm, axis.Whole.ToKm)];
            foreach (var stretch in outer.Where(stretch => stretch.ToKm - stretch.FromKm > 1e-3))
            {
                var shape = axis.StripOf(stretch);
                index.Insert(shape.EnvelopeInternal, parts.Count);
                parts.Add(new OuterPart(ends.TransectId, axis, shape));
            }
        }

        index.Build();
    }

    public IEnumerable<DamageBeyondEnds> Of(SurveyYear survey, IReadOnlyList<Agent> agents)
    {
        var pieces =
            from feature in parts.Count == 0 ? [] : survey.Features()
            from part in index.Query(feature.Box)
            let shape = Within(parts[part], feature)
            where shape is not null
            group new Piece(feature, shape) by part;
        return
            from onPart in pieces.OrderBy(onPart => onPart.Key)
            from agent in agents
            from row in Stretches(survey.Year, agent, parts[onPart.Key], [.. onPart.Where(piece => piece.Feature.Has(agent))])
            select row;
    }

    private static MultiPolygon Polygons(Geometry shape) => Wkb.Factory.CreateMultiPolygon([.. Dissolve.Parts(shape)]);

    /// <summary>The feature's piece on the part, in the strip's axes; null if there is none.</summary>
    private static Geometry? Within(OuterPart part, DamageFeature feature)
    {
        var shape = feature.Footprint ?? feature.Geometry;
        if (!Wkb.Factory.ToGeometry(shape.EnvelopeInternal).Intersects(part.Shape))
        {
            return null;
        }

        var inside = shape is Point ? shape : Polygons(OverlayNGRobust.Overlay(shape, part.Shape, SpatialFunction.Intersection));
        return inside.IsEmpty ? null : part.Axis.ToAxes(inside);
    }

    private static IEnumerable<DamageBeyondEnds> Stretches(int year, Agent agent, OuterPart part, List<Piece> pieces)
    {
        if (pieces.Count == 0)
        {
            return [];
        }

        // The stretches are themselves strips, lying across the line.
        var start = Step * Math.Floor(pieces.Min(piece => piece.Shape.EnvelopeInternal.MinX) / Step);
        var count = 1 + (int)((pieces.Max(piece => piece.Shape.EnvelopeInternal.MaxX) - start) / Step);
        var stretches = new ParallelStrips(new Coordinate(start, -part.Axis.Width), bearing: 0, Step, 2 * part.Axis.Width, count);

        var footprints = stretches.Footprint([.. pieces.Select(piece => piece.Shape).OfType<MultiPolygon>()]).ByZone;
        var trees = new double[count];
        var hasPoint = new bool[count];
        foreach (var (feature, shape) in pieces)
        {
            var counted = feature.Trees(agent) ?? 0;
            if (shape is Point point)
            {
                var stretch = (int)((point.X - start) / Step);
                trees[stretch] += counted;
                hasPoint[stretch] = true;
            }
            else
            {
                stretches.Split(shape).ForEach(share => trees[share.Zone] += counted * share.Area / feature.Footprint!.Area);
            }
        }

        double Km(int stretch) => (start + (stretch * Step)) / 1000;
        return Enumerable.Range(0, count).Where(stretch => footprints[stretch] > 0 || hasPoint[stretch]).Select(stretch =>
            new DamageBeyondEnds(
                year, agent.Name, part.TransectId, Km(stretch), Km(stretch + 1), footprints[stretch] / Hectare, trees[stretch]));
    }

    private sealed record OuterPart(int TransectId, StripAxis Axis, Geometry Shape);

    private sealed record Piece(DamageFeature Feature, Geometry Shape);
}
