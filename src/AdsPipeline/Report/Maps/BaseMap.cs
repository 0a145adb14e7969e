using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Model.Frame;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Transects;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Simplify;

namespace AdsPipeline.Report.Maps;

/// <summary>What lies under and over every map: forest cover, the frame's transects and the study area.</summary>
internal static class BaseMap
{
    private const int ForestSteps = 10;

    public static WorkUnit Unit(PlanContext plan)
    {
        var (frame, forest, transects, display) = (plan.Frame(), plan.Forest(), plan.Transects(), DisplayGrid.Of(plan.Config));
        void Work(UnitContext unit)
        {
            var (cells, grid) = (frame.GridOf(display.CellM), display.Over(frame.Extent));
            MapLayer[] layers = forest is null
                ? []
                : [MapLayer.Linear("forest", null, grid, BlockMean.Of(plan.ForestShareOfCells(), cells, grid), 1, ForestSteps)];
            var tolerance = grid.CellSize / 4;
            Json.Save(unit.File(MapLayer.FileName), new
            {
                Layers = layers,
                Lattice = Lattice.Over(frame.Extent, frame.Crs),
                StudyArea = frame.StudyArea is { } area ? Rings(area, tolerance) : [],
                Transects = transects.Rows<Transect>().Where(strip => strip.InFrame)
                    .Select(strip => new { Id = strip.TransectId, Rings = Rings(Wkb.Read(strip.GeomWkb), tolerance) }),
            });
        }

        return new WorkUnit("base map", Work).Reads(frame, forest, transects.Only<Transect>()).With("display", display);
    }

    /// <summary>Each ring as points of x and y, in whole metres.</summary>
    private static List<double[][]> Rings(Geometry shape, double tolerance) =>
    [
        .. LinearComponentExtracter.GetLines(shape)
            .Select(ring => ring.NumPoints <= 5 ? ring.Coordinates : DouglasPeuckerLineSimplifier.Simplify(ring.Coordinates, tolerance))
            .Select(ring => Array.ConvertAll(ring, point => new[] { Math.Round(point.X), Math.Round(point.Y) })),
    ];
}
