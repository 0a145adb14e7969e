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

    internal bool IsContinental => Bounds.ToEnvelope() is var box && (box.Area == 0 || Math.Max(box.Width, box.Height) > ContinentalMetres);

    public static DefaultExtent OfForest(SourceFile forest, PlanContext plan)
    {
        using var source = forest.IsStale ? throw new NotComputedException($"fetch {forest.Name}") : new OpenSource(forest, plan.Scratch);
        var box = new Envelope();
        if (((ForestSettings)forest.Settings).MeansRaster(source))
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

    /// <summary>The box around the features, without strays such as one at 0, 0. Null if there are none.</summary>
    public static DefaultExtent? OfFeatures(IReadOnlyList<Envelope> features, Crs crs) =>
        features.Count == 0 ? null : new(Bounds.Of(StrayFeatures.BoxWithout(features, crs)), FromSurveys: true);
}
