using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Sources;
using AdsPipeline.Stages.Preparation.Ingest;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Frame;

/// <summary>What the strips cover when no study area is set.</summary>
internal sealed record DefaultExtent(Bounds Bounds, bool FromSurveys)
{
    // Wider than any state but Alaska. A national raster says nothing about where the user's survey is.
    private const double ContinentalMetres = 2_000_000;
    private const double StrayMetres = 300_000;

    internal bool IsContinental => Bounds.ToEnvelope() is var box && (box.Area == 0 || Math.Max(box.Width, box.Height) > ContinentalMetres);

    public static DefaultExtent OfForest(SourceFile forest, PlanContext plan)
    {
        using var source = forest.IsStale ? throw new NotComputedException($"fetch {forest.Name}") : new OpenSource(forest, plan.Scratch);
        var box = new Envelope();
        if (source.Rasters.Count > 0)
        {
            var part = source.Raster();
            using var raster = RasterReader.Open(part.Path, part.Name);
            box = Reprojection.Between(forest.CrsOf(raster.Crs, part.Name), plan.Crs()).Apply(raster.Extent);
        }
        else
        {
            source.Polygons(plan.Crs()).ForEach(polygon => box.ExpandToInclude(polygon.Shape.EnvelopeInternal));
        }

        return new(box.IsNull ? new Bounds(0, 0, 0, 0) : Bounds.Of(box), FromSurveys: false);
    }

    /// <summary>The box around the features, without strays: those far beyond the middle 96% of them, such as one at 0, 0.</summary>
    public static DefaultExtent? OfFeatures(IEnumerable<Envelope> features)
    {
        var boxes = features.ToList();
        if (boxes.Count == 0)
        {
            return null;
        }

        (double Low, double High) Middle(Func<Envelope, double> coordinate)
        {
            var sorted = boxes.Select(coordinate).Order().ToList();
            var trimmed = sorted.Count < 10 ? 0 : 1 + (sorted.Count / 50);
            return (sorted[trimmed], sorted[^(trimmed + 1)]);
        }

        var (x, y) = (Middle(box => box.MinX), Middle(box => box.MinY));
        Envelope middle = new(x.Low, x.High, y.Low, y.High), all = new();
        foreach (var box in boxes.Where(box => box.Distance(middle) <= Math.Max(StrayMetres, middle.Diameter)))
        {
            all.ExpandToInclude(box);
        }

        return new(Bounds.Of(all), FromSurveys: true);
    }
}
