using System.Numerics.Tensors;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Patterns.Risk;
using AdsPipeline.Stages.Preparation.Frame;

namespace AdsPipeline.Report.Maps;

/// <summary>The risk layers of each year that has any, the coming one included.</summary>
internal static class RiskMaps
{
    private const int Steps = 50;

    public static IEnumerable<WorkUnit> Units(PlanContext plan)
    {
        var (frame, display) = (plan.Frame(), DisplayGrid.Of(plan.Config));
        foreach (var year in plan.Results(RiskStage.StageName).Select(result => result.Year).OfType<int>())
        {
            var surfaces = plan.Config.Agents.Select(agent => (Agent: agent.Name, Risk: plan.Risk(agent.Name, year)))
                .Where(surface => surface.Risk?.RasterPath is not null).ToList();
            void Work(UnitContext unit)
            {
                var grid = display.Over(frame.Extent);
                var layers = from surface in surfaces
                             let means = BlockMean.OfRaster(surface.Risk!.RasterPath!, grid)
                             let peak = TensorPrimitives.Max<float>(means)
                             where peak > 0
                             select MapLayer.Linear("risk", surface.Agent, grid, means, peak, Steps);
                MapFile.Save(unit, new { Layers = layers });
            }

            yield return new WorkUnit($"risk {year}", Work) { Year = year }
                .Reads([frame, .. surfaces.Select(surface => surface.Risk)]).With("display", display);
        }
    }
}
