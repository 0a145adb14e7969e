using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>The projection of all results: the `crs` setting, or an equal-area one that is fitted once and kept.</summary>
internal static class ProjectCrs
{
    private const int SampledFeatures = 2000;

    public static Crs Choose(PlanContext plan)
    {
        if (plan.Config.Project.Crs is not { } setting)
        {
            return new Crs(plan.Keep(IngestStage.StageName, "crs", "fitted", () => Projections.EqualAreaAround(Centres(plan)).Wkt));
        }

        return Crs.Parse(setting);
    }

    private static List<(double, double)> Centres(PlanContext plan)
    {
        var centres = new List<(double, double)>();
        foreach (var file in plan.Config.Project.Damage.SelectMany(plan.Files))
        {
            using var source = file.IsStale ? throw new NotComputedException($"fetch {file.Name}") : new OpenSource(file, plan.Scratch);
            foreach (var layer in SurveyLayer.Of(source, isSurveyed: false).Where(layer => layer.Role != LayerRole.Ignored))
            {
                var toDegrees = Reprojection.Between(file.CrsOf(layer.StatedCrs, layer.Place), Crs.Wgs84);
                centres.AddRange(layer.Read().Take(SampledFeatures)
                    .Select(feature => FeatureConverter.Parse(feature.Wkb).Shape?.Coordinate).OfType<Coordinate>()
                    .Select(point => toDegrees.Apply(point.X, point.Y)).Where(point => Math.Abs(point.Y) <= 90));
            }
        }

        // Any centre keeps areas true, and reading the sources will say what is wrong with them.
        return centres.Count > 0 ? centres : [(-100, 45)];
    }
}
