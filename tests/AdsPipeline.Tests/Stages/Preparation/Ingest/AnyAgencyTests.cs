using System.Diagnostics;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>
/// One run over synthetic files in other agencies' schemas, and with faults that draw a warning. Each has
/// its own year.
/// </summary>
public sealed class AgencySurveys : IDisposable
{
    private static readonly string[] YearAndAgent = ["YEAR", "DCA_CODE"];

    private readonly TestProject project = new("""
        crs: EPSG:26913
        damage:
          - path: in/*
          - { path: quebec.csv, crs: "EPSG:26913", dca: tordeuse des bourgeons de l'épinette }
          - { path: filtered.gpkg, filter: "crew = 'A' AND dca_code < 12000" }
          - { path: five_years.gpkg, year: 1950 }
        """);

    public AgencySurveys()
    {
        Directory.CreateDirectory(project["in"]);
        WriteSchemas();
        WriteOddFiles();
        WriteFlownAreas();
        WriteRepeats();
        project.Run("--stages", "ingest").Succeeded();
        Observations = project.Out.Rows<DamageObservation>().ToLookup(row => row.Year);
    }

    internal ILookup<int, DamageObservation> Observations { get; }

    internal Results Out => project.Out;

    public void Dispose() => project.Dispose();

    internal static void Layers(
        string path, params (string Name, string[] Fields, (Geometry Shape, object[] Values)[] Rows)[] layers)
    {
        using var writer = new VectorWriter(path);
        foreach (var (name, fields, rows) in layers)
        {
            VectorField[] typed =
                [.. fields.Select((field, index) => new VectorField(field, rows[0].Values[index].GetType()))];
            writer.WriteLayer(name, TestProject.Crs, rows[0].Shape.OgcGeometryType, typed, rows);
        }

        writer.Complete();
    }

    private static Geometry Hectare(int index = 0) => Box(200 * index, 0, 100, 100);

    private void Write(string name, string[] fields, params (Geometry Shape, object[] Values)[] rows) =>
        Vector(project[name], TestProject.Crs, fields, rows);

    private void WriteSchemas()
    {
        Write(
            "in/ab_0ufohn01x.gpkg", ["dmg_desc", "num_trees", "att_stage"],
            (TestProject.Point(0, 0), ["Mountain pine beetle", 7, "Red"]));
        Write("in/ontario.gpkg", ["EVENT_YEAR", "INSECT", "RANKING"], (Hectare(), [2002, "Gypsy Moth", "Moderate-Severe"]));
        File.WriteAllText(project["quebec.csv"], $"ANNEE;NIVEAU;WKT\n2003;Léger;{Hectare()}\n2003;0;{Hectare(1)}\n");
        Write(
            "in/washington.gpkg",
            ["YEAR", "AGENT1_DAMAGING_AGENT", "AGENT1_PRIMARY_HOST", "AGENT2_DAMAGING_AGENT", "DMG_TYPE1"],
            (Hectare(), [2004, "Fir engraver", "Grand fir", "Douglas-fir beetle", "Topkill"]));
        string[] europe = ["survey_date", "agents", "hosts"];
        Layers(
            project["in/defid2.gpkg"],
            ("exact_polygons", europe, [(Hectare(), ["2005-06-30", "Ips typographus, Lymantria dispar", "Picea abies"])]),
            ("substitute_polygons", europe, [(Box(0, 0, 9000, 9000), ["2005-06-30", "Ips typographus", "Picea abies"])]));
        File.WriteAllText(project["in/arcgis.kml"], """
            <kml xmlns="http://www.opengis.net/kml/2.2"><Document xsi:schemaLocation="x"><Folder><name>Damage 2006</name><Placemark>
            <description><![CDATA[<table><tr><td>DCA_CODE</td><td>11006</td></tr>
            <tr><td>TREES</td><td>1,200</td></tr></table>]]></description>
            <Point><coordinates>-105, 40</coordinates></Point></Placemark></Folder></Document></kml>
            """);
    }

    private void WriteOddFiles()
    {
        var shapefile = Parts("a.shp", YearAndAgent, (Hectare(), [2010, 11006]));
        project.Zip(
            "in/with_table.zip", [.. shapefile, Text("spots.csv", "year,lon,lat,trees,agent\n2010,-105,40,12,IBM")]);
        var described = Parts("a.shp", [.. YearAndAgent, "ACRES"], (Hectare(), [2011, 11006, 2.5]));
        project.Zip(
            "in/with_copy.zip",
            [.. described, Text("a_table.csv", "YEAR,DCA_CODE,ACRES,lon,lat\n2011,11006,2.5,-105,40")]);

        SurveyFormats.Write(project["a.kml"], YearAndAgent, (Box(20, 0, 100, 100), [2008, 11006]));
        var copy = ("a.kmz", Zip(("doc.kml", File.ReadAllBytes(project["a.kml"]))));
        project.Zip(
            "in/with_kmz.zip",
            [.. Parts("a.shp", YearAndAgent, (Hectare(), [2008, 11006])), copy, Text("more.gml", "")]);

        var edited = Parts("a.shp", YearAndAgent, (Hectare(), [2012, 11006]), (Hectare(1), [2012, 11006]));
        var table = edited.Single(file => file.Name == "a.dbf").Content;
        table[BitConverter.ToUInt16(table, 8)] = (byte)'*';
        project.Zip("in/deleted.zip", edited);

        var ellipsoid = AdsPipeline.Geo.Gdal.Crs.Parse("+proj=utm +zone=13 +ellps=clrk66");
        Vector(project["in/ellipsoid.gpkg"], ellipsoid, YearAndAgent, (Hectare(), [2013, 11006]));
        Write("in/typed.gpkg", [.. YearAndAgent, "TREES"], (Hectare(), [2014, 11006, 1]), (Hectare(1), [2014, 11006, 1]));
        const string Retype = "UPDATE typed SET TREES = CASE fid WHEN 1 THEN '1,200' ELSE 'many' END";
        Adspipe.RunProcess(new ProcessStartInfo("ogrinfo", [project["in/typed.gpkg"], "-sql", Retype])).Succeeded();

        Layers(
            project["filtered.gpkg"],
            ("damage", [.. YearAndAgent, "CREW"],
                [(Hectare(), [2015, 11006, "A"]), (Hectare(1), [2015, 11006, "a"]), (Hectare(), [2016, 12040, "A"])]),
            ("flown", ["YEAR"], [(Box(0, 0, 1000, 1000), [2015])]));
        Write(
            "five_years.gpkg", ["SAISON", "DCA_CODE"],
            [.. Enumerable.Range(0, 5).Select(i => (Hectare(i), new object[] { 1951 + i, 11006 }))]);
        Write("in/part_dated_2018.gpkg", YearAndAgent, (Hectare(), [2017, 11006]), (Hectare(), [0, 11006]));
    }

    private void WriteFlownAreas()
    {
        Layers(
            project["in/gaps.gpkg"],
            ("damage", YearAndAgent, [(Hectare(), [2020, 11006])]),
            ("flown", ["YEAR"], [(Box(0, 0, 3000, 1000), [2020])]),
            ("not_flown", ["YEAR"], [(Box(1000, 0, 5000, 1000), [2020])]));
        Layers(
            project["in/marks.gpkg"],
            ("damage", YearAndAgent, [(Hectare(), [2021, 11006])]),
            ("areas", ["YEAR", "FLOWN"],
                [(Box(0, 0, 1000, 1000), [2021, "T"]), (Hectare(6), [2021, "F"]), (Hectare(7), [2021, "Not Surveyed"])]));

        // Four degrees of the 37th parallel bow 1.9 km away from the straight line between their ends.
        Write("in/spot.gpkg", YearAndAgent, (Hectare(), [2022, 11006]));
        File.WriteAllText(project["in/spot_flown.geojson"], """
            {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"YEAR": 2022, "DCA": 11009},
             "geometry": {"type": "Polygon", "coordinates": [[[-107, 37], [-103, 37], [-103, 38], [-107, 38], [-107, 37]]]}}]}
            """);
    }

    private void WriteRepeats()
    {
        File.WriteAllText(
            project["in/twice.csv"],
            "year,lon,lat,trees,dca\n2030,-105,40,5,IBM\n2030,-105,40,5,IBM\n2030,-105,40,6,IBM\n");
        Write("in/observer_a.gpkg", YearAndAgent, (Hectare(), [2031, 11006]), (Hectare(), [2032, 11006]), (Hectare(), [2033, 11006]));
        Write(
            "in/observer_b.gpkg", YearAndAgent,
            (Box(40, 0, 100, 100), [2031, 11006]), (Box(95, 0, 100, 100), [2032, 11006]), (Hectare(), [2033, 12040]));
    }
}

public sealed class AnyAgencyTests(AgencySurveys run) : IClassFixture<AgencySurveys>
{
    [Theory]
    [InlineData(2001, "11006///7/RED")]
    [InlineData(2002, "12089////MODERATE-SEVERE")]
    [InlineData(2003, "12038////LÉGER")]
    [InlineData(2004, "11050/17/5// 11007////")]
    [InlineData(2005, "IPS TYPOGRAPHUS/91/// 12089/91///")]
    [InlineData(2006, "11006///1200/")]
    [InlineData(2008, "11006////")]
    [InlineData(2010, "11006//// IBM///12/")]
    [InlineData(2011, "11006////")]
    [InlineData(2012, "11006////")]
    [InlineData(2014, "11006///1200/ 11006////")]
    [InlineData(2015, "11006////")]
    [InlineData(2016, "")]
    public void Run_File_GivesItsObservations(int year, string expected) => Assert.Equal(
        expected,
        string.Join(
            ' ', run.Observations[year].Select(
                row => $"{row.DcaCode}/{row.HostCode}/{row.DamageTypeCode}/{row.Trees}/{row.Severity}")));

    [Theory]
    [InlineData("field agents has names or codes that are not known, and are kept as they are: 'IPS TYPOGRAPHUS'")]
    [InlineData("layer substitute_polygons was not read: it is a layer of stand-in shapes")]
    [InlineData("more.gml was not read")]
    [InlineData("a_table.csv was not read: it is a table with the same fields")]
    [InlineData("deleted.zip/a.shp: 1 of 2 features were left out (the first: marked as deleted")]
    [InlineData("field TREES has values that were not understood, and count as empty: 'many'")]
    [InlineData("no feature of 2016 meets the `filter`")]
    [InlineData("filed under 1950, from `year` in damage[3]. The field SAISON looks like the year (5 years, 1951-1955)")]
    [InlineData("1 of 2 features have no year of their own, and take 2018 from its name")]
    [InlineData("2030: 1 point in in/twice.csv repeats the position, agent and count of another exactly (the first: 3 repeats 2)")]
    [InlineData("2031: in/observer_a.gpkg and in/observer_b.gpkg seem to map the same ground twice: about 60%")]
    [InlineData("ellipsoid.gpkg, layer ellipsoid: no datum shift is known")]
    public void Run_DoubtfulFile_DrawsAWarning(string warning) => Assert.Contains(warning, Warnings());

    [Theory]
    [InlineData("seem to map the same ground")]
    [InlineData("ballpark")]
    [InlineData("repeats the position")]
    [InlineData("looks like the year")]
    public void Run_SoundFiles_DoNotDrawIt(string warning) => Assert.Equal(2, Warnings().Split(warning).Length);

    [Fact]
    public void Run_GroundMarkedNotFlown_IsNotSurveyed() => Assert.Equal(
        [(2015, 100), (2020, 100), (2021, 100)],
        run.Out.Rows<SurveyedArea>("ORDER BY year").Select(area => (area.Year, Math.Round(area.AreaHa, 6))));

    [Fact]
    public void Run_LongEdgeInDegrees_KeepsToItsParallel()
    {
        var block = Wkb.Read(run.Observations[2022].Single(row => row.DcaCode == "11009").GeomWkb);
        var (x, y) = Reprojection.Between(AdsPipeline.Geo.Gdal.Crs.Wgs84, TestProject.Crs).Apply(-105, 37);
        Assert.InRange(block.Boundary.Distance(new Point(x, y)), 0, 0.2);
    }

    [Fact]
    public void Run_EveryLayerThatIsRead_AddsUpToWhatItsFileStates()
    {
        var layers = run.Out.Rows<IngestLayer>();
        Assert.All(layers.Where(layer => layer.Role != LayerRole.Ignored), layer => Assert.Equal(
            layer.FeaturesStated, layer.FeaturesStored + layer.FeaturesLeftOut + layer.FeaturesInOtherYears
                + layer.FeaturesFilteredOut));
        Assert.Equal(
            [1, 1, 1, null], layers.Where(layer => layer.ReasonNotRead is not null)
            .Select(layer => layer.FeaturesStated));
        Assert.Equal(
            (2, 0, 1),
            (layers.Sum(l => l.FeaturesFilteredOut), layers.Sum(l => l.FeaturesLost), layers.Sum(l => l.ValuesUnread)));
    }

    private string Warnings() =>
        string.Join('\n', run.Out.Query("FROM pipeline_warning").Select(row => string.Join(' ', row)));
}
