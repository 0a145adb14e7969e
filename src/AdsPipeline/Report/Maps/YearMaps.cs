using System.Numerics.Tensors;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Report.Maps;

/// <summary>A year's layers of each agent's damage, density and hot spots, and of what was not flown. Empty ones are left out.</summary>
internal sealed class YearMaps(PlanContext plan, SurveyYear survey)
{
    public const string SpotsValue = "spots";

    private const int ShareSteps = 100, UnflownSteps = 2;

    private readonly StudyFrame frame = plan.Frame();
    private readonly IReadOnlyList<Agent> agents = plan.Config.Agents;
    private readonly DisplayGrid display = DisplayGrid.Of(plan.Config);
    private readonly double radiusM = plan.Config.Get<DensitySettings>().RadiusM;
    private readonly UnitResult? density = plan.Find(DensityStage.StageName, $"{survey.Year}");
    private readonly UnitResult? hotSpots = plan.Find(HotSpotStage.StageName, $"{survey.Year}");

    public static IEnumerable<WorkUnit> Units(PlanContext plan) => plan.Surveys().Select(survey => new YearMaps(plan, survey).Unit());

    private WorkUnit Unit() => new WorkUnit(survey.Year, Write)
        .Reads(survey, frame, density, hotSpots).With("agents", agents).With("display", (display, radiusM));

    private void Write(UnitContext unit)
    {
        var reached = density!.Get<YearGrids>(YearGrids.ValueName).Data.Extent;
        reached.ExpandBy(radiusM);
        var grid = display.Over(reached, frame.Extent);
        var layers = new List<MapLayer>[agents.Count + 1];
        Parallel.For(0, layers.Length, unit.Parallel, job =>
            layers[job] = job == 0 ? [.. Damage(grid), .. Unflown()] : [.. Surfaces(agents[job - 1].Name, grid)]);
        Json.Save(unit.File(MapLayer.FileName), new { Layers = layers.SelectMany(some => some) });
        unit.Set(SpotsValue, NamedSpot.LargestOf(hotSpots!, frame.Crs));
    }

    private IEnumerable<MapLayer> Damage(Grid grid) => DamageCover.Of(survey.Features(), agents, grid).Zip(agents)
        .Where(cover => TensorPrimitives.Max<float>(cover.First) > 0)
        .Select(cover => MapLayer.Logarithmic("damage", cover.Second.Name, grid, cover.First, 1));

    private IEnumerable<MapLayer> Unflown()
    {
        var grid = display.Over(frame.Extent);
        if (survey.SurveyedShare(grid) is { } flown)
        {
            // Squares on the rim reach past the frame, and must not make a whole survey look partial.
            var inFrame = new CellCoverage(grid).OfAll(frame.Strips.Outlines);
            var unflown = flown.Zip(inFrame, (share, wanted) => wanted - share < 0.01 ? 0 : share > 0 ? 0.5f : 1).ToArray();
            if (TensorPrimitives.Max<float>(unflown) > 0)
            {
                yield return MapLayer.Linear("unflown", null, grid, unflown, 1, UnflownSteps);
            }
        }
    }

    private IEnumerable<MapLayer> Surfaces(string agent, Grid grid)
    {
        var means = BlockMean.OfRaster(density!.PublishedFile(SurfaceRaster.PathOf("density", agent, survey.Year))!, grid);
        if (TensorPrimitives.Max<float>(means) is > 0 and var peak)
        {
            yield return MapLayer.Logarithmic("density", agent, grid, means, peak);
        }

        var tested = HotCells.Of(hotSpots!, agent);
        if (tested.Hot(hotSpots!) is { Length: > 0 } hot)
        {
            var shares = BlockMean.OfCells(hot.Select(cell => cell.Cell), tested.Grid, grid);
            yield return MapLayer.Linear("hotspots", agent, grid, shares, 1, ShareSteps);
        }
    }
}
