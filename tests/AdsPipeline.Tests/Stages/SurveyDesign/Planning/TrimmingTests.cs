using System.Diagnostics;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Planning;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Planning;

public class TrimmingTests
{
    [Fact]
    public void Plan_ForestInTheMiddle_FliesPricesAndWritesOnlyThat()
    {
        using var valley = new Valley();
        valley.Project.Survey(2020, Valley.Uneven());
        valley.Project.Survey(2021, [.. Valley.Uneven(), Valley.Patch(5, km: 36, hectares: 2, dca: 26001)]);
        valley.Run();
        Assert.Equal(2, valley.Out.Rows<DamageBeyondEnds>("WHERE agent = 'all'").Sum(row => row.FootprintHa), 1e-6);

        // The forest's 20 km, up to 500 m of its grid, and 1 km of margin; on transect 5, on to the rust and 1 km beyond.
        var (plan, printed) = valley.Plan("--size", "24");
        Assert.All(plan.Route.Where(line => line.TransectId != 5), line => Assert.InRange(line.LengthKm.Value, 22, 23));
        Assert.Equal(38, plan.Trim.Stretches[4].ToKm, 1e-9);
        Assert.Equal(2.0 / 1202, plan.Summary.TrimMissedShare.Value, 1e-9);
        Assert.Contains("In the last 2 surveys, lines trimmed in this way would have missed 0.17% of the damage.", printed.Output);
        Assert.Contains("They would have missed 100% of rust.", printed.Output);

        var lines = plan.Route.Select(line => Wkb.Read(line.GeomWkb).Coordinates).ToList();
        var metres = lines.Sum(line => line[0].Distance(line[1])) + lines.Zip(lines.Skip(1), (one, next) => one[1].Distance(next[0])).Sum();
        Assert.Equal(metres / 130, plan.Summary.Cost, 1e-4);
        Assert.Equal(100 * plan.Route[0].LengthKm.Value, plan.StripOf(plan.Lines[0]).Area / 1e4, 1e-4);
        CheckWithGpsBabel(valley.Project["plan"], plan);

        var estimated = valley.Estimate([.. Valley.Uneven(), Valley.Patch(9, km: 1, hectares: 7)]);
        Assert.Equal(607, valley.Stored(2022).Total, 1e-6);
        Assert.Contains("7 ha were mapped on the strips but beyond the lines' ends, and were counted.", estimated.Output);

        // An agent that matters widens the margin, and a budget buys more of the shorter lines.
        Assert.Equal(8, valley.Plan("--agents", "rust").Plan.Summary.TrimMarginKm);
        var (whole, wholePrinted) = valley.Plan("--budget", "3500", "--trim", "false");
        Assert.Equal((10, 400, null), (whole.Lines.Count, whole.Summary.SurveyKm, whole.Summary.TrimMarginKm));
        Assert.DoesNotContain("trimm", wholePrinted.Output);
        Assert.InRange(valley.Plan("--budget", "3500").Plan.Lines.Count, 17, 19);
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(3, 4)]
    [InlineData(40, null)]
    public void Choose_DamageThatSpreadsBeyondWhatWasKnown_WidensTheMarginOrGivesUp(double overhangKm, int? marginKm)
    {
        var frame = Strips(2, lengthKm: 100);
        YearSeries Year(int year) => YearSeries.Of(year, new() { ["all"] = [100, 100] });
        var data = new PlanningData(frame, ["all"], [Year(2020), Year(2021)], []);
        var evidence = new TrimEvidence(
            [new(1, 10, 30), new(2, 10, 30)],
            [new(2021, "all", 1, 30 + overhangKm - 0.25, 30 + overhangKm, 50, 0), new(2022, "all", 2, 90, 90.25, 50, 0)]);

        var trim = new Trimming(data, evidence, 2022).Choose(["all"]);
        Assert.Equal(marginKm, trim?.MarginKm);
        Assert.Equal(30 + overhangKm + marginKm, trim?.Stretches[0].ToKm);
        Assert.Equal(30 + marginKm, trim?.Stretches[1].ToKm);
    }

    [Fact]
    public void Legs_RaggedLines_HaveTheShortestFerryOfAllDirections()
    {
        var random = new RandomSource(1);
        var frame = Strips(7, lengthKm: 100);
        for (var trial = 0; trial < 30; trial++)
        {
            var ends = frame.Ids.Select(_ => 70 * random.NextDouble())
                .Select(from => new Stretch(from, from + 1 + (29 * random.NextDouble())))
                .ToArray();
            double End(int line, int directions, int last) => ((directions >> line) & 1) == last ? ends[line].FromKm : ends[line].ToKm;
            var least = Enumerable.Range(0, 1 << 7).Min(directions =>
                Enumerable.Range(0, 6).Sum(line => double.Hypot(1, End(line, directions, 1) - End(line + 1, directions, 0))));
            var effort = new FlightRoute(frame, ends, new PlanSettings(), null).Effort([0, 1, 2, 3, 4, 5, 6]);
            Assert.Equal(least, effort.FerryKm.Value, 1e-4);
        }
    }

    [Fact]
    public void Run_ObliqueStripsAndAStudyArea_KeepAllOfItOnTheLines()
    {
        using var project = new TestProject("""
            crs: EPSG:26913
            damage: [{ path: damage_*.gpkg }]
            study_area: area.gpkg
            transects: { width_m: 2000, bearing: 30 }
            plan: { budget: 1000000 }
            """);
        var area = TestProject.Point(0, 0).Buffer(14_500);
        project.Polygons("area.gpkg", area);
        project.Survey(2020, new Damage(TestProject.Box(0, 0, 500, 500)));
        project.Run("--stages", "plan").Succeeded();

        var lines = project.Out.Rows<PlanLine>();
        var mapped = Wkb.Factory.BuildGeometry(lines.Select(line => Wkb.Read(line.GeomWkb)))
            .Buffer(1000.01, NetTopologySuite.Operation.Buffer.EndCapStyle.Flat);
        Assert.True(mapped.Covers(area.Buffer(-0.01)));
        Assert.InRange(lines.Min(line => line.LengthKm.Value), 10, 20);
    }

    [Fact]
    public void Write_AThousandLongLines_HaveNamesThatDifferInSixCharacters()
    {
        using var folder = new TempFolder();
        PlanLine[] route =
            [.. Enumerable.Range(1, 1001).Select(order => new PlanLine(2020, order, 2 * order, 0.5, 2, false, 1, 0, 1, 1, null))];
        LineString InDegrees(PlanLine line) =>
            new([.. Enumerable.Range(0, line.FlightOrder == 1001 ? 500 : 3)
                .Select(point => new Coordinate(point / 100.0, line.FlightOrder / 100.0))]);
        new GpxFile(route).Write(folder["lines.gpx"], InDegrees);

        var names = System.Xml.Linq.XDocument.Load(folder["lines.gpx"]).Descendants()
            .Where(node => node.Name.LocalName is "rte" or "rtept")
            .Select(node => node.Elements().First().Value)
            .ToList();
        Assert.Equal(1001 + 3000 + 500, names.Count);
        Assert.Distinct(names.Select(name => name[..Math.Min(6, name.Length)]));
    }

    private static SamplingFrame Strips(int count, double lengthKm) =>
        new([.. Enumerable.Range(1, count)], [.. Enumerable.Repeat(1.0, count)])
        {
            LengthsKm = [.. Enumerable.Repeat(lengthKm, count)],
            Strips = [.. Enumerable.Range(0, count).Select(strip => Wkb.Write(Valley.Kilometres(0, strip, lengthKm, 1)))],
        };

    private static void CheckWithGpsBabel(string folder, FlightPlan plan)
    {
        IReadOnlyList<UserRow> ReadBack(string kind, string format)
        {
            var csv = Path.Combine(folder, $"{format}{kind}.csv");
            string[] arguments = [kind, "-i", format, "-f", Path.Combine(folder, $"lines.{format}"), "-o", "unicsv", "-F", csv];
            Adspipe.RunProcess(new ProcessStartInfo("gpsbabel", arguments)).Succeeded();
            return UserTable.Read(csv, "latitude").Rows;
        }

        var planned = UserTable.Read(Path.Combine(folder, "lines.csv"), "transect_id").Rows;
        var waypoints = ReadBack("-w", "gpx");
        Assert.Equal(["01S-T1", "01E-T1", "02S-T2"], waypoints.Take(3).Select(row => row.Text("name")));
        Assert.Distinct(waypoints.Select(row => row.Text("name")[..6]));
        Assert.All(planned, (line, index) =>
        {
            Assert.Equal(line.Number("start_longitude"), waypoints[2 * index].Number("longitude"), 1e-6);
            Assert.Equal(line.Number("end_latitude"), waypoints[(2 * index) + 1].Number("latitude"), 1e-6);
        });

        var routePoints = ReadBack("-r", "gpx");
        var trackPoints = ReadBack("-t", "kml");
        Assert.Distinct(routePoints.Select(row => row.Text("name").PadRight(6)[..6]));
        Assert.Equal(plan.Route.Sum(line => 1 + (int)Math.Ceiling(line.LengthKm.Value / 10)), routePoints.Count);
        Assert.Equal(
            routePoints.Select(row => row.Number("longitude")),
            trackPoints.Select(row => row.Number("longitude")),
            (one, other) => Math.Abs(one - other) < 2e-6);
    }
}
