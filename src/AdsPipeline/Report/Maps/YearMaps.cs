using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Report.Shapes;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Report.Maps;

/// <summary>A year's density, cores and hot spots for each agent, and the ground flown. Empty layers are left out.</summary>
internal sealed class YearMaps(PlanContext plan, SurveyYear survey)
{
    public const string SpotsValue = "spots";
    public const string FlownValue = "flown_ha";

    private const int ShareSteps = 4;
    private const int FlownBytes = 60_000;

    /// <summary>For all of a year's cores, and again for its significant spots.</summary>
    private const int PatchBytes = 60_000;

    private readonly StudyFrame frame = plan.Frame();
    private readonly IReadOnlyList<Agent> agents = plan.Config.Agents;
    private readonly DisplayGrid display = DisplayGrid.Of(plan.Config);
    private readonly double radiusM = plan.Config.Get<DensitySettings>().RadiusM;
    private readonly UnitResult? density = plan.Find(DensityStage.StageName, $"{survey.Year}");
    private readonly UnitResult? hotSpots = plan.Find(HotSpotStage.StageName, $"{survey.Year}");

    public static IEnumerable<WorkUnit> Units(PlanContext plan) =>
        plan.Surveys().Select(survey => new YearMaps(plan, survey).Unit());

    private WorkUnit Unit() => new WorkUnit(survey.Year, Write)
        .Reads(survey, frame, density, hotSpots).With("agents", agents).With("display", (display, radiusM));

    private void Write(UnitContext unit)
    {
        var grid = display.Around(density!.Get<YearGrids>(YearGrids.ValueName), radiusM, frame.Extent);
        var layers = new List<MapLayer>[agents.Count];
        Parallel.For(0, agents.Count, unit.Parallel, index =>
            layers[index] = [.. Surfaces(agents[index].Name, grid).OfType<MapLayer>()]);

        var spots = NamedSpot.Significant(hotSpots!);
        List<Outlines> outlines = [.. Cores(), .. SignificantSpots(spots)];
        if (survey.Surveyed() is { } flown)
        {
            outlines.Add(new("flown", PackedShapes.Within(flown.ConvertAll(FlatShape.Of), FlownBytes)));
            unit.Set(FlownValue, flown.Sum(part => part.Area) / Geo.Units.SquareMetresPerHectare);
        }

        MapFile.Save(unit, new { Layers = layers.SelectMany(some => some), Outlines = outlines });
        unit.Set(SpotsValue, NamedSpot.FirstOf(spots, frame.Crs));
    }

    private IEnumerable<MapLayer?> Surfaces(string agent, Grid grid)
    {
        string? RasterIn(string folder) => density!.PublishedFile(SurfaceRaster.PathOf(folder, agent, survey.Year));

        yield return DensityOverview.Load(density!, agent);
        if (RasterIn("density_mean") is { } mean)
        {
            var difference = BlockMean.OfRaster(RasterIn("density_difference")!, grid);
            yield return MapLayer.OfPositive("corrected", agent, grid, BlockMean.OfRaster(mean, grid));
            yield return MapLayer.OfPositive("higher", agent, grid, difference);
            yield return MapLayer.OfPositive("lower", agent, grid, Array.ConvertAll(difference, value => -value));
        }

        var tested = HotCells.Of(hotSpots!, agent);
        if (tested.Hot(hotSpots!) is { Length: > 0 } hot)
        {
            var shares = BlockMean.OfCells(hot.Select(cell => cell.Cell), tested.Grid, grid);
            yield return MapLayer.Linear("hotspots", agent, grid, shares, 1, ShareSteps);
        }
    }

    private IEnumerable<Outlines> Cores() =>
        from core in density!.Rows<DamageCore>()
        orderby core.CoreId
        group core by core.Agent into cores
        select new Outlines("cores", Pack(cores.Select(core => core.GeomWkb)))
        {
            Agent = cores.Key,
            Values =
            {
                ["id"] = PackedNumbers.Of(cores.Select(core => (long)core.CoreId)),
                ["area"] = PackedNumbers.OfHectares(cores.Select(core => core.AreaHa)),
                ["share"] = PackedNumbers.OfShares(cores.Select(core => core.Share)),
            },
        };

    private IEnumerable<Outlines> SignificantSpots(List<HotSpot> significant) =>
        from spot in significant
        group spot by spot.Agent into spots
        select new Outlines("spots", Pack(spots.Select(spot => spot.GeomWkb)))
        {
            Agent = spots.Key,
            Values =
            {
                ["id"] = PackedNumbers.Of(spots.Select(spot => (long)spot.HotspotId)),
                ["area"] = PackedNumbers.OfHectares(spots.Select(spot => spot.AreaHa)),
                ["p"] = PackedNumbers.OfShares(spots.Select(spot => spot.PValue)),
            },
        };

    /// <summary>These follow the edges of cells, so a much finer lattice would add nothing.</summary>
    private PackedShapes Pack(IEnumerable<byte[]> outlines) =>
        PackedShapes.Within([.. outlines.Select(FlatShape.Read)], PatchBytes / Math.Min(4, agents.Count), (int)(display.CellM / 4));
}
