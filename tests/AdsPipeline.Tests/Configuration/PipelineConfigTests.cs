using System.Text;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Project;
using AdsPipeline.Tests.Support;
using CsCheck;

namespace AdsPipeline.Tests.Configuration;

public sealed class PipelineConfigTests : IDisposable
{
    private const string Plain = """
        crs: EPSG:26913
        damage:
          - path: cañon.zip
            years: [2020]
        agents:
          beetle: { dca: [11006] }
        transects:
          width_m: 1500.5
        density:
          weight: trees

        """;

    private readonly TestProject project = new();

    public PipelineConfigTests() => File.WriteAllText(project["cañon.zip"], "");

    public static TheoryData<string, string> Respellings => new()
    {
        { "\n", "\r\n" },
        { "\n", "\r" },
        { "\n", " \n\n" },
        { "transects", "Transects" },
        { "width_m", "Width-M" },
        { "weight: trees", "weight: ' Trees '" },
        { "1500.5", "'1.5005e3'" },
        { "[11006]", "11006.0" },
        { "  width_m", "\u00A0\u00A0width_m" },
        { "EPSG:26913", "\u201CEPSG:26913\u201D" },
        { "crs:", "---\ncrs:" },
        { "  width_m: 1500.5", "  <<: { width_m: 7 }\n  width_m: 1500.5" },
        { "  width_m: 1500.5", "  <<: [{ width_m: 1500.5 }, { width_m: 7 }]" },
    };

    public void Dispose() => project.Dispose();

    [Theory]
    [MemberData(nameof(Respellings))]
    public void Load_Respelled_GivesTheSameSettings(string from, string to) =>
        Assert.Equal(Load(Plain).ToJson(), Load(Plain.Replace(from, to)).ToJson());

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1252)]
    public void Load_AnyEncoding_GivesTheSameSettings(int codePage)
    {
        var expected = Load(Plain).ToJson();
        File.WriteAllText(
            project.Config, Plain, CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage));
        Assert.Equal(expected, StageList.Standard.Load(project.Config).ToJson());
    }

    [Fact]
    public void Load_RuleBrokenBesideABadValue_ReportsBoth()
    {
        project.Configure(Plain + "sampling: { designs: [srs, stratifed], replicates: -1 }");
        project.Run().Refused("2 mistakes", "Did you mean 'stratified'?", "sampling.replicates: must be at least 2");
    }

    [Fact]
    public void Load_SeveralMistakes_ReportsAllWithTheirLinesBeforeAnyWork()
    {
        project.Configure("seed: one\ndamage:\n  - path: absent.zip\ntransects:\n  widht_m: 5\n  count: 0\ndensty: {}\ncrs: EPSG:4326");
        project.Run().Refused(
            "6 mistakes", "line 1: seed: must be a whole number", "line 3: damage[0].path: no file matches",
            "line 5", "Did you mean 'width_m'",
            "line 6: transects.count: must be at least 1", "Did you mean 'density'", "line 8: crs");
        Assert.False(Directory.Exists(project.Out.Folder));
    }

    [Theory]
    [InlineData("1500.5", "1500,5", "line 8: transects.width_m: must be a number, not '1500,5'. Write a decimal point")]
    [InlineData("1500.5", ".nan", "must be a number")]
    [InlineData("  width_m", "\twidth_m", "line 8: not valid YAML")]
    [InlineData("[11006] }", "[11006 }", "line 6: not valid YAML")]
    [InlineData("{ dca: [11006] }", "{}", "empty rule")]
    [InlineData("{ dca: [11006] }", "", "agents.beetle")]
    [InlineData("beetle:", "ALL:", "always exists")]
    [InlineData("cañon.zip", "*.zip", "Put it in quotes")]
    [InlineData("[2020]", "2020-2010", "rising range")]
    [InlineData("density:", "transects:", "already given on line 7")]
    [InlineData("path: cañon.zip", "url: ftp://a.invalid/a.zip", "http:// or https://")]
    [InlineData("EPSG:26913", "EPSG:99999999", "not a known coordinate reference system")]
    [InlineData("density:", "schedule: 0 3 * *\ndensity:", "not a cron schedule")]
    [InlineData("density:", "schedule: 0 3 30 2 *\ndensity:", "never comes")]
    [InlineData("density:", "schedule: { time_zone: Mountain }\ndensity:", "America/Denver")]
    [InlineData(Plain, "", "needs the key 'damage'")]
    public void Load_Mistake_NamesItsCause(string from, string to, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Load(Plain.Replace(from, to))).Message);

    [Fact]
    public void Load_Overrides_ReplaceAndAddValues()
    {
        var settings = Load(Plain, "seed=7", "damage[0].year=1999", "agents.other.dca=[1, 2]").Project;
        Assert.Equal((7, 1999, 2), (settings.Seed, settings.Damage[0].Year.Value, settings.Agents["other"].Dca.Count));
        Assert.StartsWith("--set seed: seed: must be", Assert.Throws<InputException>(() => Load(Plain, "seed=x")).Message);
    }

    [Fact]
    public void Load_PastALimit_IsRefused()
    {
        var doubling = string.Concat(Enumerable.Range(0, 30).Select(i => $"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n"));
        Assert.All(
            [$"a: {new string('[', 100_000)}", $"a: {new string('[', 33)}{new string(']', 33)}", $"a0: &a0 x\n{doubling}", new string(
                '#', 4_000_001)],
            yaml => Assert.Contains("limit", Assert.Throws<InputException>(() => Load(yaml)).Message));
    }

    [Fact]
    public void Load_AnySlipOfTheHand_LoadsOrIsBadInput() =>
        Gen.Select(Gen.Int[0, Plain.Length - 3], Gen.Int[0, 2], Gen.String[Gen.Char["-:[]{},&*!|>'\"%#? \n\t\\0e."], 0, 3]).Sample(
            (at, removed, typed) => Record.Exception(() => Load(Plain.Remove(at, removed).Insert(at, typed))) is null or InputException,
            seed: "0000000000aa", iter: 400, threads: 1);

    private PipelineConfig Load(string yaml, params string[] overrides)
    {
        project.Configure(yaml);
        return StageList.Standard.Load(project.Config, overrides);
    }
}
