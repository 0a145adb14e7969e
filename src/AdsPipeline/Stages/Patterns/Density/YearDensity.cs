using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Density;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>Writes one year's density rasters, their summary and the cores.</summary>
internal sealed class YearDensity(SurveyYear survey, StudyFrame frame, PipelineConfig config, Arena arena, UnitContext unit)
{
    /// <summary>The conterminous United States at 200 m has 340 million.</summary>
    private const long MaxCells = 1_000_000_000;

    private readonly DensitySettings settings = config.Get<DensitySettings>();

    public void Write(YearUncertainty? uncertainty)
    {
        var (near, far, extent) = SetStraysApart(survey.Features());
        var grids = GridsAround(extent);
        var features = YearFeatures.Place(near, config.Agents, settings.Weight, grids.Raster, unit.Parallel);

        // Only these can lack a weight for one of their agents, and matching every feature with every rule again is slow.
        var doubtful = near.Where(feature => feature.Observations.Count > 1 || WeightOf(feature, Agent.All) is null).ToList();
        unit.Set(YearGrids.ValueName, grids);
        new YearCores(survey.Year, near, features.Footprints(), settings, grids.Raster, frame.Crs, arena, unit).Write(config.Agents);

        var observed = settings.EdgeCorrection
            ? ObservedArea.Share(frame, survey, grids.Raster) ?? ObservedArea.Rectangle(grids.Data, grids.Raster)
            : null;
        var observedHa = (frame.StudyArea?.Area ?? survey.Surveyed()?.Sum(part => part.Area) ?? grids.Data.Extent.Area)
            / Units.SquareMetresPerHectare;
        var overview = DisplayGrid.Of(config).Around(grids, settings.RadiusM, frame.Extent);
        List<DensitySummary> rows = [];
        foreach (var kernel in settings.Radii.Select(settings.KernelOf))
        {
            var surfaces = new SurfaceMaker(grids.Raster, kernel, observed, unit.Parallel);
            foreach (var agent in config.Agents)
            {
                var placed = features.Of(agent.Name);
                rows.Add(WriteSurface(agent, placed, far, doubtful, surfaces, observedHa, overview));
                if (kernel.RadiusM == settings.RadiusM)
                {
                    uncertainty?.Add(agent.Name, placed, surfaces);
                }
            }
        }

        unit.Write(rows);
        uncertainty?.Complete();
        WarnOfMissingWeights(rows[0]);
    }

    private double? WeightOf(DamageFeature feature, Agent agent) => YearFeatures.WeightOf(feature, agent, settings.Weight);

    private (List<DamageFeature> Near, List<DamageFeature> Far, Envelope NearExtent) SetStraysApart(IEnumerable<DamageFeature> features)
    {
        var (near, far, extent) = (new List<DamageFeature>(), new List<DamageFeature>(), new Envelope());
        foreach (var feature in features)
        {
            var box = YearFeatures.BoxIfPlain(feature) ?? YearFeatures.ShapeOf(feature).EnvelopeInternal;
            if (frame.IsFarOutside(box))
            {
                far.Add(feature);
                continue;
            }

            near.Add(feature);
            extent.ExpandToInclude(box);
        }

        return (near, far, extent);
    }

    private YearGrids GridsAround(Envelope data)
    {
        var reached = data.Copy();
        reached.ExpandBy(settings.Radii.Max() + (settings.Uncertainty?.PositionErrorM ?? 0));
        reached.ExpandToInclude(frame.Extent);
        var raster = Grid.Covering(reached, settings.CellM);
        return raster.CellCount <= MaxCells
            ? new(raster, Grid.Covering(data.IsNull ? frame.Extent : data, settings.CellM))
            : throw config.Error(
                "density.cell_m",
                $"cells of {settings.CellM} m make a grid of {raster.Columns:N0} x {raster.Rows:N0} for {survey.Year}; "
                + $"the limit is {MaxCells:N0} cells. Use larger cells or a smaller `study_area`.");
    }

    private DensitySummary WriteSurface(
        Agent agent, WeightedFeature[] placed, List<DamageFeature> farOutside, List<DamageFeature> doubtful, SurfaceMaker surfaces,
        double observedHa, Grid overview)
    {
        var (grid, radius) = (surfaces.Grid, surfaces.Kernel.RadiusM);
        arena.TakeBack();
        var surface = surfaces.Uncorrected(placed, arena);
        var weightOnRaster = surface.Sum() * grid.CellHectares;
        surfaces.CorrectEdges(surface);
        var path = SurfaceRaster.PathOf(radius == settings.RadiusM ? "density" : $"density_{radius}m", agent.Name, survey.Year);
        SurfaceRaster.Write(unit.PublishedFile(path), surface, grid, frame.Crs, new($"Density within {radius} m", settings.Unit));
        if (radius == settings.RadiusM)
        {
            DensityOverview.Save(unit, agent.Name, surface, grid, overview);
        }

        var unweighted = doubtful.Concat(farOutside).Count(feature => feature.Has(agent) && WeightOf(feature, agent) is null);
        var far = farOutside.Select(feature => WeightOf(feature, agent)).OfType<double>().ToList();
        var peak = surface.Peak();
        return new(
            survey.Year, agent.Name, radius, settings.Kernel, settings.Weight, settings.EdgeCorrection,
            placed.Length + unweighted + far.Count, unweighted, far.Count,
            placed.Sum(feature => feature.Weight) + far.Sum(), far.Sum(), weightOnRaster,
            peak?.Value, peak is null ? null : grid.CentreX(peak.Value.Column), peak is null ? null : grid.CentreY(peak.Value.Row),
            placed.Length > 0 && observedHa > 0 ? DensityEstimator.SuggestRadiusM(placed.Length, observedHa) : null, path);
    }

    private void WarnOfMissingWeights(DensitySummary all)
    {
        var (missing, other) = settings.Weight == DensityWeight.Trees ? ("tree count", "area_ha") : ("area", "trees");
        if (all.FeaturesWithoutWeight > 0)
        {
            unit.Warn(
                $"{survey.Year}: {all.FeaturesWithoutWeight:N0} of {all.Features:N0} features have no {missing}, "
                + "so they add nothing to density or hot spots."
                + (all.FeaturesWithoutWeight * 2 > all.Features ? $" Consider `density.weight: {other}`." : ""));
        }
    }
}
