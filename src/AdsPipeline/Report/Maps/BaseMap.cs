using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Report.Shapes;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Report.Maps;

/// <summary>What lies under and over every map: forest cover, the frame's transects and the study area.</summary>
internal static class BaseMap
{
    private const int ForestSteps = 10;
    private const int ForestSquares = 500_000;
    private const int OutlineBytes = 100_000;

    public static WorkUnit Unit(PlanContext plan)
    {
        var frame = plan.Frame();
        var forest = plan.Forest();
        var transects = plan.Transects();
        var display = DisplayGrid.Of(plan.Config) with { MostSquares = ForestSquares };

        MapLayer ForestLayer()
        {
            var grid = display.Over(frame.Extent);
            var shares = BlockMean.OfRaster(plan.ForestShareRaster(), grid);
            return MapLayer.Linear("forest", null, grid, shares, 1, ForestSteps);
        }

        void Work(UnitContext unit)
        {
            var strips = transects.Rows<Transect>().FindAll(strip => strip.InFrame);
            var shapes = strips.ConvertAll(strip => FlatShape.Read(strip.GeomWkb));
            var box = shapes.Aggregate(BoundingBox.Empty, (all, shape) => all.Union(shape.Box())).ToEnvelope();
            List<Outlines> outlines =
            [
                new("transects", PackedShapes.Within(shapes, OutlineBytes))
                {
                    Values = { ["id"] = PackedNumbers.Of(strips.Select(strip => (long)strip.TransectId)) },
                },
            ];
            if (frame.StudyArea is { } area)
            {
                outlines.Add(new("study_area", PackedShapes.Within([FlatShape.Of(area)], OutlineBytes)));
            }

            MapFile.Save(unit, new
            {
                Frame = Bounds.Of(box.IsNull ? frame.Extent : box),
                Lattice = Lattice.Over(frame.Extent, frame.Crs),
                Layers = forest is null ? [] : new[] { ForestLayer() },
                Outlines = outlines,
            });
        }

        return new WorkUnit("base map", Work).Reads(frame, forest, transects.Only<Transect>()).With("display", display);
    }
}
