using System.Text.Json;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Support;

/// <summary>A synthetic observation.</summary>
internal sealed record Damage(Geometry Shape, int Dca = 11006, double? Trees = null, int? Year = null);

/// <summary>
/// A small synthetic project in a temporary folder: ten strips of 1 km by 10 km, from <see cref="West"/>, <see cref="South"/>.
/// </summary>
internal sealed class TestProject : IDisposable
{
    public const double West = 400_000, South = 4_400_000;

    public const string Basics = """
        crs: EPSG:26913
        damage:
          - path: damage_*.gpkg
        agents:
          beetle: { dca: [11006] }
        transects: { southwest: [400000, 4400000], width_m: 1000, length_m: 10000, count: 10 }

        """;

    private readonly TempFolder folder = new();

    public TestProject(string yaml = Basics) => Configure(yaml);

    public static Crs Crs { get; } = Crs.Parse("EPSG:26913");

    public string Config => folder["pipeline.yaml"];

    public Results Out => new(folder["out"]);

    public string this[string relativePath] => folder[relativePath];

    /// <summary>A box, in metres from the project's corner.</summary>
    public static Geometry Box(double x, double y, double width, double height) => Shapes.Box(West + x, South + y, width, height);

    public static Geometry Point(double x, double y) => new Point(West + x, South + y);

    public void Configure(string yaml) => File.WriteAllText(Config, yaml);

    /// <summary>Writes damage_YEAR.gpkg.</summary>
    public void Survey(int year, params IEnumerable<Damage> damage) =>
        Survey($"damage_{year}.gpkg", damage.Select(one => one with { Year = year }));

    public void Survey(string name, IEnumerable<Damage> damage) => Layer(
        name,
        [new("SURVEY_YEAR", typeof(int)), new("DCA_CODE", typeof(int)), new("TREE_COUNT", typeof(double))],
        damage.Select(one => (one.Shape, new object[] { one.Year, one.Dca, one.Trees })));

    public void Polygons(string name, params IEnumerable<Geometry> shapes) =>
        Layer(name, [], shapes.Select(shape => (shape, Array.Empty<object>())));

    public void Layer(string name, VectorField[] fields, IEnumerable<(Geometry, object[])> features)
    {
        File.Delete(folder[name]);
        using var writer = new VectorWriter(folder[name]);
        writer.WriteLayer(Path.GetFileNameWithoutExtension(name), Crs, null, fields, features);
        writer.Complete();
    }

    /// <summary>`adspipe run` with these further arguments.</summary>
    public CliResult Run(params string[] args) => Adspipe.Run(["run", Config, .. args]);

    /// <summary>The stale units, as "stage unit", with their reasons.</summary>
    public Dictionary<string, string> Stale(params string[] args) =>
        JsonSerializer.Deserialize<List<Dictionary<string, string>>>(
            Adspipe.Run(["status", Config, "--format", "json", .. args]).Succeeded().Output)
            .Where(unit => unit["state"] == "stale").ToDictionary(unit => $"{unit["stage"]} {unit["unit"]}", unit => unit["reason"]);

    public void Dispose() => folder.Dispose();
}
