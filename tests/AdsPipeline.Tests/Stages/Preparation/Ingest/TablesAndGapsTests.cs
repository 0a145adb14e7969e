using System.Diagnostics;
using System.Text;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Tests.Support;
using MiniExcelLibs;
using NetTopologySuite.Geometries;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>
/// One run over synthetic tables in unusual places, and ground that is marked as not flown in unusual ways.
/// Each has its own year.
/// </summary>
public sealed class TablesAndGaps : IDisposable
{
    private const string Spots = "year,lon,lat,trees,agent";

    private static readonly string[] YearAndAgent = ["YEAR", "DCA_CODE"];

    private readonly TestProject project = new("""
        crs: EPSG:26913
        damage:
          - path: in/*
          - { path: chosen.xlsx, layers: second }
          - { path: dated.gpkg, fields: { year: FLIGHT_DATE } }
          - { path: all/*.gpkg, years: 2020-2024 }
        surveyed: flights/*
        study_area: area.gpkg
        """);

    public TablesAndGaps()
    {
        Directory.CreateDirectory(project["in"]);
        WriteTables();
        WriteTypedValues();
        WriteGaps();
        project.Run("--stages", "ingest").Succeeded();
        Warnings = string.Join('\n', project.Out.Query("SELECT message FROM pipeline_warning").Select(row => row[0]));
    }

    internal Results Out => project.Out;

    internal string Warnings { get; }

    public void Dispose() => project.Dispose();

    private static object[] Sheet(int year) => [new { year, lon = -105, lat = 40, trees = 12, agent = 11006 }];

    private static Geometry Kilometre(int index) => Box(1000 * index, 0, 1000, 1000);

    private void Write(string name, string[] fields, params (Geometry Shape, object[] Values)[] rows) =>
        Vector(project[name], TestProject.Crs, fields, rows);

    private void WriteTables()
    {
        var about = Text("about.txt", "Flown by two crews, in July, from Denver.\nAll coordinates, like the map's, are in degrees.");
        var tabbed = Text("spots.txt", $"{Spots}\n2001,-105,40,12,11006".Replace(',', '\t'));
        project.Zip("in/text.zip", [.. Hectare("a.shp", 2001), about, tabbed]);

        var points = Parts("spots.shp", Spots.Split(','), (Point(0, 0), [2002, -105.0, 40.0, 12, 11006]));
        project.Zip("in/dbase.zip", [.. Hectare("a.shp", 2002), points.Single(file => file.Name == "spots.dbf")]);

        Write("in/database.gpkg", YearAndAgent, (Box(0, 0, 100, 100), [2003, 11006]));
        File.WriteAllText(project["spots.csv"], $"{Spots}\n2003,-105,40,12,11006");
        Adspipe.RunProcess(new ProcessStartInfo("ogr2ogr", ["-update", project["in/database.gpkg"], project["spots.csv"]]))
            .Succeeded();

        var noPlaces = new[] { new { year = 2006, east = 1, north = 2, agent = 11006 } };
        MiniExcel.SaveAs(
            project["in/sheets.xlsx"],
            new Dictionary<string, object> { ["a"] = Sheet(2004), ["b"] = Sheet(2005), ["c"] = noPlaces });
        MiniExcel.SaveAs(
            project["chosen.xlsx"], new Dictionary<string, object> { ["first"] = Sheet(2007), ["second"] = Sheet(2008) });

        File.WriteAllText(project["in/ReadMe.txt"], "About these files");
        File.WriteAllText(project["in/methods.pdf"], "%PDF");
    }

    private void WriteTypedValues()
    {
        var typed = Parts("a_1999.shp", [.. YearAndAgent, "TREES"], (Point(0, 0), [77777, 11006, 88888L]));
        static byte[] Retyped(byte[] table) => Encoding.Latin1.GetBytes(
            Encoding.Latin1.GetString(table).Replace("77777", "2,010").Replace("88888", "1,200"));
        project.Zip(
            "in/typed.zip",
            typed.Select(file => file.Name == "a_1999.dbf" ? (file.Name, Retyped(file.Content)) : file));

        Write("dated.gpkg", ["FLIGHT_DATE", "DCA_CODE"], (Box(0, 0, 100, 100), ["2011/07/15", "11006 - spruce beetle"]));
    }

    private void WriteGaps()
    {
        foreach (var year in Enumerable.Range(2019, 6))
        {
            Write($"all/{year}.gpkg", YearAndAgent, (Box(0, 0, 100, 100), [year, 11006]));
        }

        project.Polygons("area.gpkg", Box(0, 0, 5000, 1000));
        Write("flights/flown.gpkg", ["YEAR"], (Box(0, 0, 3000, 1000), [2020]));
        Write("flights/not_flown.gpkg", ["YEAR"], (Kilometre(0), [2020]), (Kilometre(0), [2021]));
        Write(
            "flights/status.gpkg", ["YEAR", "STATUS"],
            (Kilometre(0), [2022, "Complete"]), (Kilometre(1), [2022, "Not flown - smoke"]),
            (Kilometre(2), [2022, "Not flown in 2021"]));
        Write("flights/answers.gpkg", ["YEAR", "IS_SURVEYED"], (Kilometre(0), [2023, 1]), (Kilometre(1), [2023, 0]));
        Write("flights/crew_a.gpkg", ["YEAR", "FLOWN"], (Kilometre(0), [2024, "Y"]), (Kilometre(1), [2024, "N"]));
        Write("flights/crew_b.gpkg", ["YEAR", "FLOWN"], (Kilometre(0), [2024, "N"]), (Kilometre(1), [2024, "Y"]));
    }
}

public sealed class TablesAndGapsTests(TablesAndGaps run) : IClassFixture<TablesAndGaps>
{
    [Fact]
    public void Run_TablesAndTypedValues_GiveTheirYearsAndTrees() => Assert.Equal(
        [(2001, 12), (2002, 12), (2003, 12), (2004, 12), (2005, 12), (2008, 12), (2010, 1200), (2011, 0)],
        run.Out.Rows<DamageObservation>("WHERE year < 2020 ORDER BY year")
            .GroupBy(row => row.Year, (year, rows) => (year, rows.Sum(row => row.Trees ?? 0))));

    [Theory]
    [InlineData(2020, 200)]
    [InlineData(2021, 400)]
    [InlineData(2022, 200)]
    [InlineData(2023, 100)]
    [InlineData(2024, 200)]
    public void Run_GroundMarkedNotFlown_LeavesTheRest(int year, double hectares) =>
        Assert.Equal(hectares, run.Out.Rows<SurveyedArea>("WHERE year = ?", year).Sum(area => area.AreaHa), 6);

    [Theory]
    [InlineData("sheets.xlsx, sheet 'c' was not read")]
    [InlineData("'11006 - spruce beetle' (taken as 11006, not 11009)")]
    [InlineData("2021: flights/not_flown.gpkg says what was not flown, and no source says what was")]
    [InlineData("polygons whose STATUS is 'Not flown - smoke' count as not flown")]
    public void Run_Doubt_DrawsAWarning(string warning) => Assert.Contains(warning, run.Warnings);

    [Theory]
    [InlineData("about.txt")]
    [InlineData("typed.zip")]
    [InlineData("2019.gpkg")]
    public void Run_FileThatIsNoLoss_DrawsNone(string file) => Assert.DoesNotContain(file, run.Warnings);
}
