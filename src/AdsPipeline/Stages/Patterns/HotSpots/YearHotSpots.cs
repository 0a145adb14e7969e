using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>Tests one year's agents, and writes their rasters, polygons and summary.</summary>
internal sealed class YearHotSpots(
    SurveyYear survey, UnitResult density, PipelineConfig config, Crs crs, Arena arena, UnitContext unit)
{
    private readonly int year = survey.Year;
    private readonly HotSpotSettings settings = config.Get<HotSpotSettings>();
    private readonly Grid rasterGrid = density.Get<YearGrids>(YearGrids.ValueName).Raster;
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

            Add(agent.Name, conditioning, note);
            arena.TakeBack();
        }

        unit.Write(summaries);
        unit.Write(hotSpots);
        unit.Write(coldSpots);
        foreach (var agents in warnings.GroupBy(warning => warning.Text, warning => warning.Agent))
        {
            var whose = agents.Count() == config.Agents.Count ? "" : $" for {string.Join(", ", agents)}";
            unit.Warn($"Hot spots in {year}{whose}: {agents.Key}");
        }

        if (HotSpotSentences.SeedWarning(summaries) is { } warning)
        {
            unit.Warn(warning);
        }
    }

    private void Add(string agent, Conditioning conditioning, string? riskNote)
    {
        var grid = conditioning.Grid;
        var patches = YearPatches.Load(density.File(YearPatches.FileOf(agent))!, grid.Locate(rasterGrid));
        var options = settings.ToOptions();
        var cannotRank = options.Algorithm == RandomizationAlgorithm.RankedClusters && !conditioning.IsRisk;
        var test = Test(agent, patches, conditioning, cannotRank ? options with { Algorithm = RandomizationAlgorithm.Clusters } : options);

        var raster = unit.PublishedFile(SurfaceRaster.PathOf("hotspots", agent, year));
        PValueRaster.Write(raster, rasterGrid, crs, grid, test?.Cells, settings);
        SaveCells(agent, conditioning, test?.Spots ?? []);
        if (test is not null)
        {
            AddPolygons(agent, grid, test);
        }

        var problems = test?.Cells.Notes ?? [HotSpotSentences.NothingAtRisk];
        warnings.AddRange(problems.Select(problem => (agent, problem)));
        string?[] notes =
        [
            riskNote,
            cannotRank && test is not null ? "Without a risk surface, algorithm 4 is algorithm 3." : null,
            .. problems,
            conditioning.Basis == ConditionedOn.DataExtent ? HotSpotSentences.OnlyTheExtent : null,
            HotSpotSentences.MoreRandomizations(settings.Randomizations, test?.RandomizationsNeeded),
        ];
        var note = string.Join(' ', notes.OfType<string>());
        summaries.Add(Summary(agent, conditioning, patches, test, note.Length > 0 ? note : null));
    }

    private AgentTest? Test(string agent, List<DrawnPatch> patches, Conditioning conditioning, HotSpotOptions options)
    {
        var surfaces = config.Get<DensitySettings>();
        var random = new RandomSource(config.Seed, HotSpotStage.StageName, $"{year}", agent);
        return conditioning.OnBlocks(surfaces.KernelOf(surfaces.RadiusM)) is { } risk
            ? AgentTest.Run(patches, conditioning.Grid, risk, options, random, unit.Parallel, arena)
            : null;
    }

    private HotSpotSummary Summary(string agent, Conditioning conditioning, List<DrawnPatch> patches, AgentTest? test, string? note)
    {
        var cellHa = conditioning.Grid.CellHectares;
        var atRisk = conditioning.Risk?.CellsAtRisk ?? 0;
        var hot = test?.Cells.Hot.SignificantCells.Count ?? 0;
        int? cold = settings.ColdSpots ? test?.Cells.Cold?.SignificantCells.Count ?? 0 : null;
        var features = test?.Tested.Sum(patch => patch.Features) ?? 0;
        var significant = test?.Spots.FindAll(spot => spot.IsSignificant) ?? [];
        return new(
            year,
            agent,
            CellsAtRisk: atRisk,
            HotCells: hot,
            HotShare: atRisk > 0 ? (double)hot / atRisk : null,
            HotAreaHa: hot * cellHa,
            Hotspots: test?.Spots.Count ?? 0,
            ColdCells: cold,
            ColdShare: atRisk > 0 ? (double?)cold / atRisk : null,
            conditioning.Basis,
            (int?)test?.Cells.Algorithm,
            settings.Randomizations,
            settings.Alpha,
            settings.Control,
            Features: features,
            FeaturesOutOfReach: patches.Sum(patch => patch.Features) - features,
            note,
            SignificantHotspots: significant.Count,
            SignificantAreaHa: significant.Sum(spot => spot.Ground.Cells.Count) * cellHa,
            test?.ExpectedHotShare,
            Patches: test?.Tested.Count ?? 0,
            test?.RandomizationsNeeded,
            AssumesAllFlown: !survey.HasSurveyedAreas);
    }

    private void SaveCells(string agent, Conditioning conditioning, List<Spot> spots)
    {
        HotCell[] cells = [.. spots.SelectMany((spot, rank) => spot.Ground.Cells.Select(cell => new HotCell(cell, rank + 1)))];
        Array.Sort(Array.ConvertAll(cells, hot => hot.Cell), cells);
        int[] significantIds = [.. spots.Index().Where(spot => spot.Item.IsSignificant).Select(spot => spot.Index + 1)];
        CellMask Tested() => conditioning.Risk is { } risk ? CellMask.OfBits(risk.Runs.Bits) : new(conditioning.Grid.All.Count);
        HotCells.Save(unit, agent, conditioning.Grid, conditioning.IsOnPine, cells, significantIds, conditioning.IsRisk, Tested);
    }

    private void AddPolygons(string agent, Grid grid, AgentTest test)
    {
        double DensityAt(int cell) => test.Cells.DensityAt(cell);

        foreach (var (rank, (ground, pValue)) in test.Spots.Index())
        {
            double[] densities = [.. ground.Cells.Select(DensityAt)];
            hotSpots.Add(new(
                year, agent, rank + 1, ground.Cells.Count * grid.CellHectares,
                densities.Max(), densities.Average(), Wkb.Write(ground.Outline), pValue));
        }

        foreach (var (rank, ground) in AgentTest.LargestFirst(grid, test.Cells.Cold).Index())
        {
            coldSpots.Add(new(
                year, agent, rank + 1, ground.Cells.Count * grid.CellHectares,
                ground.Cells.Average(DensityAt), Wkb.Write(ground.Outline)));
        }
    }
}
