using System.CommandLine;
using System.Diagnostics;
using AdsPipeline.Engine;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace AdsPipeline.Bench.Kernels;

/// <summary>
/// Times zones or a grid on one thread, from polygons in memory to hectares, as bench/areas.py times the peers.
/// As for them, loading, indexing the zones' boxes and dropping damage that reaches no zone are not timed.
/// </summary>
internal sealed class AreaTimings : IStudy
{
    private const double CellM = 1000;
    private const int Repeats = 9;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1.5);

    public Command Build()
    {
        var folder = new Argument<string>("DIR");
        var work = new Argument<string>("WORK") { Description = "grid, or the name of a file of zones in DIR." };
        var command = new Command("areas", "Time the footprint of each code and of all, and write WORK_ours.tsv.") { folder, work };
        command.SetAction(parsed => Console.WriteLine(Json.Write(Time(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(work)))));
        return command;
    }

    private static double Time(string folder, string work)
    {
        var damage = Read(Path.Combine(folder, "damage.tsv"));
        var zones = work == "grid" ? null : Read(Path.Combine(folder, $"{work}.tsv"));
        Func<List<Area>> Prepare() => zones is null ? OnGrid(damage) : InZones(damage, zones);

        var areas = Prepare()();
        for (var warming = Stopwatch.StartNew(); warming.Elapsed < WarmUp;)
        {
            Prepare()();
        }

        var seconds = new List<double>();
        while (seconds.Count < Repeats)
        {
            var measure = Prepare();
            var clock = Stopwatch.StartNew();
            measure();
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        File.WriteAllLines(Path.Combine(folder, $"{work}_ours.tsv"), areas.Select(area => $"{area.Series}\t{area.Place}\t{area.Hectares:R}"));
        return seconds.Order().ElementAt(Repeats / 2);
    }

    private static List<(int Id, Geometry Shape)> Read(string path)
    {
        var reader = new WKTReader();
        return [.. File.ReadLines(path).Select(line => line.Split('\t')).Select(cells => (Json.Read<int>(cells[0]), reader.Read(cells[1])))];
    }

    /// <summary>Series 0 is all damage, and each other is one code.</summary>
    private static IEnumerable<(int Series, IEnumerable<Patch> Patches)> Series(List<(int Id, Geometry Shape)> damage, IEnumerable<Patch> all) =>
        all.GroupBy(patch => damage[patch.Shape].Id).Select(code => (code.Key, code.AsEnumerable())).Prepend((0, all));

    private static Func<List<Area>> InZones(List<(int Id, Geometry Shape)> damage, List<(int Id, Geometry Shape)> layer)
    {
        var shapes = ShapeSet.Of(damage.ConvertAll(feature => feature.Shape));
        var zones = new PolygonZones(layer.ConvertAll(zone => zone.Shape));
        var overlay = new ZoneOverlay(zones, shapes);
        var near = Array.FindAll(shapes.AsPatches(), patch => zones.MayReach(shapes.Boxes[patch.Shape]));
        return () =>
        [
            .. from series in Series(damage, near)
               from zone in overlay.Measure(series.Patches).ByZone.Index()
               where zone.Item.Footprint > 0
               select new Area(series.Series, layer[zone.Index].Id, zone.Item.Footprint / Units.SquareMetresPerHectare),
        ];
    }

    /// <summary>A cell is named by its south-west corner in kilometres: 100,000 times the easting, plus the northing.</summary>
    private static Func<List<Area>> OnGrid(List<(int Id, Geometry Shape)> damage)
    {
        var shapes = ShapeSet.Of(damage.ConvertAll(feature => feature.Shape));
        var grid = Grid.Covering(shapes.Boxes.Aggregate(BoundingBox.Empty, (all, box) => all.Union(box)).ToEnvelope(), CellM);
        return () =>
        [
            .. from inCells in (ShapeSet[])[grid.ToCells(shapes)]
               from series in Series(damage, shapes.AsPatches())
               from cell in CellShares.Of(inCells, series.Patches, grid.Columns, grid.Rows).Cells()
               let place = (100_000 * (int)(grid.CentreX(cell.Column) / CellM)) + (int)(grid.CentreY(cell.Row) / CellM)
               select new Area(series.Series, place, cell.Share * grid.CellHectares),
        ];
    }

    private readonly record struct Area(int Series, int Place, double Hectares);
}
