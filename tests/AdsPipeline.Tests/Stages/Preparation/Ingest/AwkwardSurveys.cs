using System.Text;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>One run over synthetic files with every fault that must be read rightly. Each kind of fault has a year to itself.</summary>
public sealed class AwkwardSurveys : IDisposable
{
    private static readonly string[] YearAndAgent = ["SURVEY_YEA", "DCA_CODE"];

    private readonly TestProject project = new("""
        crs: EPSG:26913
        damage:
          - path: "*.zip"
          - path: "*.gpkg"
          - path: loose/*
          - { path: extra/no_prj.zip, crs: "EPSG:26913" }
          - { path: extra/undated_1950.zip, year: 2031 }
          - { path: extra/helicopter.csv, dca: ibm }
          - { path: extra/renamed.gpkg, years: 2033, fields: { dca: Pest, year: Flight } }
        """);

    public AwkwardSurveys()
    {
        Directory.CreateDirectory(project["extra"]);
        Directory.CreateDirectory(project["loose"]);
        WriteArchives();
        WriteGeometries();
        WriteAttributes();
        WriteSchemas();
        Log = project.Run("--stages", "ingest").Succeeded().Error;
        Observations = project.Out.Rows<DamageObservation>().ToLookup(row => row.Year);
        Problems = project.Out.Rows<IngestProblem>().ToLookup(row => row.Year);
        (Layers, Surveyed) = (project.Out.Rows<IngestLayer>(), project.Out.Rows<SurveyedArea>());
    }

    internal string Log { get; }

    internal ILookup<int, DamageObservation> Observations { get; }

    internal ILookup<int?, IngestProblem> Problems { get; }

    internal List<IngestLayer> Layers { get; }

    internal List<SurveyedArea> Surveyed { get; }

    public void Dispose() => project.Dispose();

    private void WriteArchives()
    {
        project.Zip("mac.zip", [.. Hectare("a.shp", 1981), Text("__MACOSX/._a.shp", "x"), Text("._a.shp", "x"), Text(".DS_Store", "x")]);
        project.Zip("nested.zip", Hectare("a.shp", 1982).Renamed(name => $"one/two\\{name}"));
        project.Zip("twice.gdb.zip", Hectare("a.gdb", 1983).Renamed(name => $"a.gdb/{name}"));
        project.Zip("readme.zip", [.. Hectare("a.shp", 1984), Text("README.txt", "x"), Text("codes.csv", "a,b"), Text("meta.json", "{}")]);
        project.Zip("capitals.zip", Hectare("a.shp", 1985).Renamed(name => name.EndsWith('f') ? name : name.ToUpperInvariant()));
        project.Zip("zip_in_zip.zip", ("inner.zip", Zip(Hectare("a.shp", 1986))));
        project.Zip("bare_gdb.zip", Hectare("a.gdb", 1987).Renamed(Path.GetFileName));
        project.Zip("extra/no_prj.zip", Hectare("a.shp", 1988).Where(file => file.Name != "a.prj"));
        Array.ForEach(Hectare("a.shp", 1989), file => File.WriteAllBytes(project[$"loose/{file.Name.ToUpperInvariant()}"], file.Content));

        project.Zip("with_flown.zip", [.. Hectare("dmg.shp", 1990), .. Parts("flown.shp", ["ID"], (Box(0, 0, 1000, 1000), [1]))]);
        project.Zip("first.zip", Hectare("a.shp", 1991));
        project.Zip(
            "second.zip", Parts("b.shp", YearAndAgent, (Box(1, 1, 100, 100), [1991, 11006]), (Box(500, 0, 100, 200), [1991, 11006])));
        project.Zip("two_copies.zip", [.. Hectare("a.shp", 1992), .. Hectare("a.gdb", 1992)]);
    }

    private void WriteGeometries()
    {
        foreach (var (year, code) in new[] { (2001, "EPSG:3857"), (2002, "EPSG:4269"), (2003, "EPSG:2232") })
        {
            var (box, crs) = (Box(0, 0, 100, 100), AdsPipeline.Geo.Gdal.Crs.Parse(code));
            Reprojection.Between(TestProject.Crs, crs).Apply(box);
            Vector(project[$"crs{year}.gpkg"], crs, YearAndAgent, (box, [year, 11006]));
        }

        FromWkt(
            project["shapes.gpkg"],
            (2004, "POLYGON Z((0 0 5,100 0 50,100 100 500,0 100 5,0 0 5))"),
            (2005, "POLYGON ZM((0 0 1 2,100 0 3 4,100 100 5 6,0 100 7 8,0 0 1 2))"),
            (2006, "CURVEPOLYGON(CIRCULARSTRING(0 0,1 1,2 0,1 -1,0 0))"),
            (2007, "POLYGON((0 0,10 10,10 0,0 10,0 0))"),
            (2008, "POLYGON((0 0,100 0,100 100,0 100,0 0))"),
            (2008, ""),
            (2008, "POLYGON EMPTY"),
            (2008, "LINESTRING(0 0,1 1)"),
            (2008, "POLYGON((0 200,100 200,100 300,0 300,0 200))"),
            (2010, "CIRCULARSTRING(0 0,1 1,2 0,1 -1,0 0)"),
            (2014, "POLYGON((0 0,1e200 0,0 1e200,0 0))"));
        File.WriteAllText(project["loose/none_2015.geojson"], """{"type": "FeatureCollection", "features": []}""");
    }

    private void WriteAttributes()
    {
        Vector(project["text.gpkg"], TestProject.Crs, YearAndAgent, (Box(0, 0, 100, 100), ["2011", " 11006.0 "]));
        Vector(project["real.gpkg"], TestProject.Crs, YearAndAgent, (Box(0, 0, 100, 100), [2012.0, 11006.0]));

        var files = Parts("a.shp", [.. YearAndAgent, "LEGACY_NO_", "DAMAGE_ARE"], (Box(0, 0, 100, 100), [2013, 11006, 777777, "Ca~on ~1"]));
        var table = Encoding.Latin1.GetString(files.Single(file => file.Name == "a.dbf").Content)
            .Replace("   777777", "*********").Replace("Ca~on ~1", "Ca\u00F1on \u00961");
        project.Zip(
            "stars.zip", [.. files.Where(file => file.Name is not ("a.dbf" or "a.cpg")), ("a.dbf", Encoding.Latin1.GetBytes(table))]);

        project.Zip("r294_dmg.zip", Parts("a.shp", ["DCA1"], (Box(0, 0, 100, 100), [11006])));
        project.Zip("region2.zip", Parts("r209_dmg.shp", ["SURVEY_YR", "DCA1"], (Box(0, 0, 100, 100), [0, 11006])));
        project.Zip("extra/undated_1950.zip", Parts(
            "a.shp", ["RPT_YR", "DCA1"], (Box(0, 0, 100, 100), [0, 11006]), (Box(0, 0, 100, 100), [2030, 11006])));
    }

    private void WriteSchemas()
    {
        Vector(
            project["legacy.gpkg"], TestProject.Crs, ["rpt_yr", "dca1", "dca2", "dca3", "host1", "host3", "tpa1", "no_trees3", "for_type1"],
            (Box(0, 0, 100, 100), [2021, 11006, 99999, 90000, 108, -1, 2.0, 7, 910]));
        Vector(
            project["ids.gpkg"], TestProject.Crs, ["DAMAGE_AREA_ID", "SURVEY_YEAR", "DCA_CODE", "PERCENT_AFFECTED_CODE"],
            (Box(0, 0, 100, 100), ["{A}", 2022, 11006, 3]), (Box(0, 0, 100, 100), ["{A}", 2022, 11009, -1]));
        Vector(
            project["points.gpkg"], TestProject.Crs, ["SURVEY_YEAR", "DCA_CODE", "TREE_COUNT", "NUMBER_OF_TREES_CODE", "ACRES"],
            (TestProject.Point(0, 0), [2023, 11006, 4, 5, 0.25]), (TestProject.Point(9, 9), [2023, 11006, -1, 3, -1.0]));
        Vector(
            project["columbia.gpkg"], TestProject.Crs, ["CPTR_YR", "FHF", "PST_SEV_CD", "NUM_TREES", "SPOT_AREA"],
            (new Point(West, South), [2024, "ibm", "S", 12, 0.25]));
        File.WriteAllText(
            project["extra/helicopter.csv"],
            "Helicopter survey\n\nYear;Latitude;Longitude;Tree count\n2032;39,75;-105,0;3\n2032;;;4\n2032;39,76;-105,0;0\nTotal;;;7\n",
            Encoding.Unicode);
        Vector(project["extra/renamed.gpkg"], TestProject.Crs, ["FLIGHT", "PEST"], (Box(0, 0, 100, 100), [2033, 11006]),
            (Box(0, 0, 9, 9), [2034, 1]));
    }
}
