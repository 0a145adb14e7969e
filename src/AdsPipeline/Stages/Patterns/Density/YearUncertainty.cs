using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Patterns.Accuracy;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Accuracy;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>Writes a year's density under simulated survey errors, and compares it with the field counts.</summary>
internal sealed class YearUncertainty
{
    private readonly int year;
    private readonly long seed;
    private readonly Crs crs;
    private readonly UnitContext unit;
    private readonly DensitySettings density;
    private readonly UncertaintySettings settings;
    private readonly IReadOnlyList<FieldPair> pairs;
    private readonly CountErrorModel? model;
    private readonly string? note;
    private readonly List<DensityUncertainty> summaries = [];
    private readonly List<DensityFieldCell> cells = [];

    /// <param name="pairs">Null without an `accuracy` section.</param>
    public YearUncertainty(int year, PipelineConfig config, Crs crs, IReadOnlyList<FieldPair>? pairs, UnitContext unit)
    {
        (this.year, seed, this.crs, this.unit, density) = (year, config.Seed, crs, unit, config.Get<DensitySettings>());
        (settings, this.pairs) = (density.Uncertainty!, density.Weight == DensityWeight.Trees ? pairs ?? [] : []);
        if (settings.CountError == CountError.None)
        {
            return;
        }

        CountPair[] counts = [.. this.pairs.Select(pair => pair.Counts)];
        var obstacle = density.Weight != DensityWeight.Trees ? "`density.weight` is not trees"
            : pairs is null ? "there is no `accuracy` section with field pairs"
            : CountErrorModel.Obstacle(counts);
        model = obstacle is not null
            ? null
            : CountErrorModel.Fit(
                counts, settings.CountError == CountError.Published ? CountErrorForm.Published : CountErrorForm.Conditional);
        note = model is null ? $"Only positions were varied, not counts: {obstacle!.TrimEnd('.')}." : model.Fallback;
    }

    public void Add(string agent, WeightedFeature[] features, SurfaceMaker surfaces)
    {
        var points = features.Count(feature => feature.Footprint.IsPoint);
        if (points == 0)
        {
            return;
        }

        var grid = surfaces.Grid;
        var (mean, deviation, difference) = UncertainDensity.Simulate(
            features, surfaces.Make, grid.CellSize, new(settings.PositionErrorM, model is null ? null : model.Draw), settings.Realisations,
            new RandomSource(seed, DensityStage.StageName, $"{year}", agent));
        void Save(string folder, Surface surface, string description) => SurfaceRaster.Write(
            unit.PublishedFile(SurfaceRaster.PathOf(folder, agent, year)), surface, grid, crs, new(description, density.Unit),
            surface == difference);
        Save("density_mean", mean, "Mean density of the realisations");
        Save("density_sd", deviation, "Standard deviation of the realisations");
        Save("density_difference", difference, "Mean density less the density as recorded");

        var recorded = surfaces.Make(features, new());
        summaries.Add(new(
            year, agent, settings.Realisations, settings.PositionErrorM, model is null ? CountError.None : settings.CountError, points,
            recorded.Sum() * grid.CellHectares, mean.Sum() * grid.CellHectares, mean.Peak()?.Value, deviation.Peak()?.Value, note));
        cells.AddRange(FieldComparison.Cells(year, agent, pairs, features, grid, recorded, mean));
    }

    public void Complete()
    {
        unit.Write(summaries);
        unit.Write(cells);
        unit.Write(cells.GroupBy(cell => cell.Agent).SelectMany(series => FieldComparison.Summarise([.. series])));
        if (summaries.Count == 0)
        {
            unit.Warn($"{year} has no points with a weight, so it has no uncertainty rasters: the errors are those of point surveys.");
        }
        else if (note is not null)
        {
            unit.Warn($"Density with uncertainty: {note}");
        }
    }
}
