using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Plans;
using AdsPipeline.Report.Shapes;
using AdsPipeline.Stages.Patterns.CellTrends;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Zones;

namespace AdsPipeline.Report.Maps;

/// <summary>The layers that belong to no one year: zones, the cells' trends and next year's lines.</summary>
internal static class TableMaps
{
    /// <summary>For all layers of zones together.</summary>
    private const int ZoneBytes = 600_000;

    public static IEnumerable<WorkUnit> Units(PlanContext plan)
    {
        var frame = plan.Frame();
        WorkUnit?[] units =
        [
            Unit("zones", Inputs<Zone>(plan), () => Zones(plan.Rows<Zone>())),
            Unit("flight", Inputs<PlanLine>(plan), () => [Lines(plan.Rows<PlanLine>())]),
            Unit("trends", [.. Inputs<CellTrend>(plan), .. Inputs<CellTrendSummary>(plan)], () => Trends(plan, frame.Crs))?.Reads(frame),
        ];
        return units.OfType<WorkUnit>();
    }

    private static List<IUnitInput> Inputs<TRow>(PlanContext plan) =>
        plan.Writers(TableDefinition.Of<TRow>()).ConvertAll(writer => writer.Only<TRow>());

    private static WorkUnit? Unit(string name, List<IUnitInput> inputs, Func<IEnumerable<Outlines>> outlines)
    {
        void Work(UnitContext unit) => MapFile.Save(unit, new { Outlines = outlines() });
        return inputs.Count == 0 ? null : new WorkUnit(name, Work) { IsTrivial = true }.Reads(inputs);
    }

    private static IEnumerable<Outlines> Zones(List<Zone> zones)
    {
        var layers = zones.GroupBy(zone => zone.ZoneLayer).ToList();
        return
            from layer in layers
            let shapes = layer.Select(zone => FlatShape.Read(zone.GeomWkb)).ToList()
            select new Outlines("zones", PackedShapes.Within(shapes, ZoneBytes / layers.Count))
            {
                Layer = layer.Key,
                Names = [.. layer.Select(zone => zone.ZoneName)],
            };
    }

    private static Outlines Lines(List<PlanLine> lines)
    {
        lines = [.. lines.OrderBy(line => line.FlightOrder)];
        return new("lines", PackedShapes.Of(lines.ConvertAll(line => FlatShape.Read(line.GeomWkb!)), 1))
        {
            Values =
            {
                ["transect"] = PackedNumbers.Of(lines.Select(line => (long)line.TransectId)),
                ["length_m"] = PackedNumbers.Of(lines.Select(line => (long)Math.Round(1000 * line.LengthKm ?? 0))),
            },
        };
    }

    /// <summary>Cells are placed by their degrees, because their grid may be in another system.</summary>
    private static List<Outlines> Trends(PlanContext plan, Crs crs)
    {
        using var database = plan.OpenTables([TableDefinition.Of<CellTrend>(), TableDefinition.Of<CellTrendSummary>()]);
        var cells = database.Query("""
            SELECT agent, trend_class, t.last_year, longitude, latitude, cell_m
            FROM cell_trend t JOIN cell_trend_summary USING (agent)
            WHERE trend_class <> 'no_pattern'
            ORDER BY agent, y, x
            """).Rows.Select(row => new TrendCell(
                (string)row[0]!, (string)row[1]!, (int)row[2]!, (double)row[3]!, (double)row[4]!, (double)row[5]!));
        return [.. cells.GroupBy(cell => cell.Agent).Select(some => Squares([.. some], crs))];
    }

    private static Outlines Squares(List<TrendCell> cells, Crs crs)
    {
        double[] x = [.. cells.Select(cell => cell.Longitude)];
        double[] y = [.. cells.Select(cell => cell.Latitude)];
        Reprojection.Between(Crs.Wgs84, crs).Apply(x, y);
        var half = cells[0].CellM / 2;
        var squares = x.Zip(y, (east, north) => Square(east - half, north - half, east + half, north + half));
        var classes = cells.Select(cell => cell.Class).Distinct().ToList();
        return new("trends", PackedShapes.Of([.. squares], Math.Max(1, (int)(half / 10))))
        {
            Agent = cells[0].Agent,
            Names = classes,
            Values =
            {
                ["class"] = PackedNumbers.Of(cells.Select(cell => (long)classes.IndexOf(cell.Class))),
                ["last_year"] = PackedNumbers.Of(cells.Select(cell => (long)cell.LastYear)),
            },
        };
    }

    private static FlatShape Square(double west, double south, double east, double north) =>
        new([new(RunRole.Shell, [west, south, east, south, east, north, west, north, west, south])]);

    private sealed record TrendCell(string Agent, string Class, int LastYear, double Longitude, double Latitude, double CellM);
}
