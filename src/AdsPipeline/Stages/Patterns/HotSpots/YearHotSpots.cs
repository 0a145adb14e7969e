using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>Tests one year's agents, and writes their rasters, polygons and summary.</summary>
internal sealed class YearHotSpots(UnitResult density, PipelineConfig config, Crs crs, Arena arena, UnitContext unit)
{
    private readonly int year = density.Year!.Value;
    private readonly HotSpotSettings settings = config.Get<HotSpotSettings>();
    private readonly Grid rasterGrid = density.Get<YearGrids>(YearGrids.ValueName).Raster;
    private readonly Dictionary<Grid, YearFeatures> featuresOn = [];
    private readonly List<HotSpotSummary> summaries = [];
    private readonly List<HotSpot> hotSpots = [];
    private readonly List<ColdSpot> coldSpots = [];
    private readonly List<(string Agent, string Text)> warnings = [];

    /// <param name="conditioningOf">An agent's conditioning, with any fallback or assumption behind it.</param>
    public void Write(Func<Agent, (Conditioning Conditioning, string? Note)> conditioningOf)
    {
        foreach (var agent in config.Agents)
        {
            var (conditioning, note) = conditioningOf(agent);
            if (note == Conditioning.NoRiskObserved)
            {
                warnings.Add((agent.Name, note));
            }

            Test(agent.Name, conditioning, note);
            arena.TakeBack();
        }

        unit.Write(summaries);
        unit.Write(hotSpots);
        unit.Write(coldSpots);
        foreach (var same in warnings.GroupBy(warning => warning.Text, warning => warning.Agent))
        {
            unit.Warn($"Hot spots in {year}{(same.Count() == config.Agents.Count ? "" : $" for {string.Join(", ", same)}")}: {same.Key}");
        }
    }

    private void Test(string agent, Conditioning conditioning, string? riskNote)
    {
        var (grid, surfaces, options) = (conditioning.Grid, config.Get<DensitySettings>(), settings.ToOptions());
        var features = Array.FindAll(FeaturesOn(grid).Of(agent), feature => feature.Weight > 0);
        var cannotRank = options.Algorithm == RandomizationAlgorithm.RankedClusters && !conditioning.IsRisk;
        var result = conditioning.Risk is null ? null : HotSpotTest.Run(
            features, surfaces.KernelOf(surfaces.RadiusM), conditioning.Risk,
            cannotRank ? options with { Algorithm = RandomizationAlgorithm.Clusters } : options,
            new RandomSource(config.Seed, HotSpotStage.StageName, $"{year}", agent), unit.Parallel, arena);

        PValueRaster.Write(unit.PublishedFile(SurfaceRaster.PathOf("hotspots", agent, year)), rasterGrid, crs, grid, result, settings);
        var patches = result is null ? [] : AddPolygons(agent, grid, result);
        CellMask Tested() => conditioning.Risk is { } risk ? CellMask.OfPositive(risk.Values) : new CellMask(conditioning.Grid.All.Count);
        HotCells.Save(unit, agent, conditioning.Grid, conditioning.IsOnPine, Number(patches), conditioning.IsRisk, Tested);

        var problems = result?.Notes ?? ["No cell is at risk: no forest, or none of the study area, was flown. Check `surveyed`."];
        warnings.AddRange(problems.Select(problem => (agent, problem)));
        string?[] notes =
            [riskNote, cannotRank && result is not null ? "Without a risk surface, algorithm 4 is algorithm 3." : null, .. problems];
        var (atRisk, hot) = (conditioning.Risk?.CellsAtRisk ?? 0, result?.Hot.SignificantCells.Count ?? 0);
        var cold = settings.ColdSpots ? result?.Cold?.SignificantCells.Count ?? 0 : (int?)null;
        summaries.Add(new(
            year, agent, atRisk, hot, atRisk > 0 ? (double)hot / atRisk : null, hot * grid.CellHectares, patches.Count,
            cold, atRisk > 0 ? (double?)cold / atRisk : null, conditioning.Basis, (int?)result?.Algorithm,
            settings.Randomizations, settings.Alpha, settings.Control, result?.Features ?? 0, features.Length - (result?.Features ?? 0),
            notes.Any(note => note is not null) ? string.Join(' ', notes.OfType<string>()) : null));
    }

    private static HotCell[] Number(List<CellPatch> patches)
    {
        HotCell[] cells = [.. patches.SelectMany((patch, rank) => patch.Cells.Select(cell => new HotCell(cell, rank + 1)))];
        Array.Sort(Array.ConvertAll(cells, hot => hot.Cell), cells);
        return cells;
    }

    private YearFeatures FeaturesOn(Grid grid) => featuresOn.TryGetValue(grid, out var known)
        ? known
        : featuresOn[grid] = YearFeatures.Load(density.File(YearFeatures.FileName)!, grid.Locate(rasterGrid));

    /// <summary>Returns the hot patches, largest first.</summary>
    private List<CellPatch> AddPolygons(string agent, Grid grid, HotSpotResult result)
    {
        List<CellPatch> Patches(TailResult? tail) =>
            [.. CellOutlines.Trace(grid, tail?.SignificantCells ?? []).OrderByDescending(patch => patch.Cells.Count)];
        double DensityAt(int cell) => result.Density[cell % grid.Columns, cell / grid.Columns];

        var hot = Patches(result.Hot);
        hotSpots.AddRange(hot.Select((patch, rank) => new HotSpot(
            year, agent, rank + 1, patch.Cells.Count * grid.CellHectares, patch.Cells.Max(DensityAt), patch.Cells.Average(DensityAt),
            Wkb.Write(patch.Outline))));
        coldSpots.AddRange(Patches(result.Cold).Select((patch, rank) => new ColdSpot(
            year, agent, rank + 1, patch.Cells.Count * grid.CellHectares, patch.Cells.Average(DensityAt), Wkb.Write(patch.Outline))));
        return hot;
    }
}
