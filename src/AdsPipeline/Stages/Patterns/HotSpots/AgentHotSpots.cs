using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>An agent's rows of one year.</summary>
internal sealed record AgentSpots(HotSpotSummary Summary, List<HotSpot> Hot, List<ColdSpot> Cold, List<string> Warnings);

/// <summary>Tests one agent in one year, and writes its raster and cells.</summary>
/// <param name="untouched">Shared by the year's agents that have no risk of their own.</param>
internal sealed class AgentHotSpots(
    string agent, SurveyYear survey, UnitResult density, PipelineConfig config, Crs crs,
    UntouchedTiles untouched, Arena arena, UnitContext unit)
{
    private readonly int year = survey.Year;
    private readonly HotSpotSettings settings = config.Get<HotSpotSettings>();
    private readonly Grid rasterGrid = density.Get<YearGrids>(YearGrids.ValueName).Raster;
    private readonly List<HotSpot> hotSpots = [];
    private readonly List<ColdSpot> coldSpots = [];

    /// <param name="riskNote">Any fallback or assumption behind the conditioning.</param>
    public AgentSpots Write(Conditioning conditioning, string? riskNote)
    {
        var grid = conditioning.Grid;
        var patches = YearPatches.Load(density.File(YearPatches.FileOf(agent))!, grid.Locate(rasterGrid));
        var options = settings.ToOptions();
        var cannotRank = options.Algorithm == RandomizationAlgorithm.RankedClusters && !conditioning.IsRisk;
        var test = Test(patches, conditioning, cannotRank ? options with { Algorithm = RandomizationAlgorithm.Clusters } : options);

        var raster = unit.PublishedFile(SurfaceRaster.PathOf("hotspots", agent, year));
        PValueRaster.Write(raster, rasterGrid, crs, grid, test?.Cells, settings, conditioning.IsRisk ? new() : untouched);
        SaveCells(conditioning, test?.Spots ?? []);
        if (test is not null)
        {
            AddPolygons(grid, test);
        }

        var problems = test?.Cells.Notes ?? [HotSpotSentences.NothingAtRisk];
        string?[] notes =
        [
            riskNote,
            cannotRank && test is not null ? "Without a risk surface, algorithm 4 is algorithm 3." : null,
            .. problems,
            conditioning.Basis == ConditionedOn.DataExtent ? HotSpotSentences.OnlyTheExtent : null,
            HotSpotSentences.MoreRandomizations(settings.Randomizations, test?.RandomizationsNeeded),
        ];
        var note = string.Join(' ', notes.OfType<string>());
        List<string> warnings = riskNote == Conditioning.NoRiskObserved ? [riskNote, .. problems] : [.. problems];
        return new(Summary(conditioning, patches, test, note.Length > 0 ? note : null), hotSpots, coldSpots, warnings);
    }

    private AgentTest? Test(List<DrawnPatch> patches, Conditioning conditioning, HotSpotOptions options)
    {
        var surfaces = config.Get<DensitySettings>();
        var random = new RandomSource(config.Seed, HotSpotStage.StageName, $"{year}", agent);
        return conditioning.OnBlocks(surfaces.KernelOf(surfaces.RadiusM)) is { } risk
            ? AgentTest.Run(patches, conditioning.Grid, risk, options, random, unit.Parallel, arena)
            : null;
    }

    private HotSpotSummary Summary(Conditioning conditioning, List<DrawnPatch> patches, AgentTest? test, string? note)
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

    private void SaveCells(Conditioning conditioning, List<Spot> spots)
    {
        HotCell[] cells = [.. spots.SelectMany((spot, rank) => spot.Ground.Cells.Select(cell => new HotCell(cell, rank + 1)))];
        Array.Sort(Array.ConvertAll(cells, hot => hot.Cell), cells);
        int[] significantIds = [.. spots.Index().Where(spot => spot.Item.IsSignificant).Select(spot => spot.Index + 1)];
        CellMask Tested() => conditioning.Risk is { } risk ? CellMask.OfBits(risk.Runs.Bits) : new(conditioning.Grid.All.Count);
        HotCells.Save(unit, agent, conditioning.Grid, conditioning.IsOnPine, cells, significantIds, conditioning.IsRisk, Tested);
    }

    private void AddPolygons(Grid grid, AgentTest test)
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
