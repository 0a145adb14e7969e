using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>One run over a synthetic survey, with rules of every kind and the user's own tables.</summary>
public sealed class NamedSurvey : IDisposable
{
    public NamedSurvey()
    {
        string[] fields =
            [
                "FEATURE_ID", "YEAR", "DCA_CODE", "HOST_CODE", "HOST_GROUP_CODE", "DAMAGE_TYPE_CODE", "LEGACY_FOR",
                "PERCENT_AF", "SEVERITY", "LEGACY_TPA",
            ];
        object[][] rows =
        [
            ["a", 2020, "11006", "108", -1, 2, 3000, 5, "", 1.0],
            ["b", 2020, "11777", "-1", 9513, 11, 6746, -1, "", 9.99],
            ["c", 2020, "11009", "202", 9513, 2, -1, -1, "", 10.0],
            ["d", 2020, "12040", "202", -1, 13, -1, -1, "", 30.0],
            ["e", 2020, "77001", "5555", -1, 77, -1, -1, "", 30.01],
            ["f", 2004, "IBM", "PL", -1, -1, -1, -1, "S", 0.0],
            ["g", 2003, "IBM", "PL", -1, -1, -1, -1, "s", 0.0],
            ["h", 2020, "Fichtenborkenkäfer", "", -1, -1, -1, -1, "Léger", 0.0],
            ["i", 2020, "IDW", "", -1, -1, -1, -1, "G", 0.0],
        ];
        TestFiles.Vector(
            Project["a.gpkg"], Crs, fields, [.. rows.Select((row, index) => (Box(200 * index, 0, 100, 100), row))]);
        File.WriteAllText(
            Project["agents.csv"],
            "Code,Name,Family,Also\nEU1,spruce bark beetle,Bark beetles,Fichtenborkenkäfer\n11009,,spruce pests,\n");
        File.WriteAllText(Project["severity.csv"], "method,meaning,value,percent\nquebec,severity,léger,17.5\n");
        Log = Project.Run("--stages", "ingest").Succeeded().Error;
        Observations = Project.Out.Rows<DamageObservation>("ORDER BY feature_id");
    }

    internal TestProject Project { get; } = new("""
        crs: EPSG:26913
        damage: a.gpkg
        codes: { agents: agents.csv, severity: severity.csv }
        agents:
          range: { dca: [11000-11999] }
          name: { dca: [Mountain Pine Beetle] }
          family: { family: bark_beetles }
          thousand: { family: 12000 }
          own_family: { family: spruce pests }
          both: { family: bark beetles, dca: [11006, 12040] }
          group: { host: [9513] }
          pines: { host: pines }
          mortality: { damage_type: mortality }
          aspen: { forest_type: aspen }
          severe: { min_percent_affected: 40 }
          nested: { min_percent_affected: 20, any_of: [{ dca: 11000-11999 }, { dca: IBM, min_percent_affected: 50 }] }
          nothing: { dca: [13000-13999] }
        """);

    internal string Log { get; }

    internal List<DamageObservation> Observations { get; }

    public void Dispose() => Project.Dispose();
}

public sealed class NamesAndSeverityTests(NamedSurvey run) : IClassFixture<NamedSurvey>
{
    [Theory]
    [InlineData("range", "abc")]
    [InlineData("name", "afg")]
    [InlineData("family", "abfgh")]
    [InlineData("thousand", "di")]
    [InlineData("own_family", "c")]
    [InlineData("both", "a")]
    [InlineData("group", "bc")]
    [InlineData("pines", "afg")]
    [InlineData("mortality", "abc")]
    [InlineData("aspen", "b")]
    [InlineData("severe", "aefg")]
    [InlineData("nested", "acg")]
    [InlineData("nothing", "")]
    public void Rule_InCodeAndInSql_PicksTheSameObservations(string name, string features)
    {
        var agent = StageList.Standard.Load(run.Project.Config).Agents.Single(agent => agent.Name == name);
        var joined = run.Project.Out.Query(
            """
            SELECT DISTINCT feature_id FROM damage_observation o JOIN agent_rule r ON r.agent = ?
                AND (r.dca_code IS NULL OR r.dca_code = o.dca_code)
                AND (r.host_code IS NULL OR r.host_code IN (o.host_code, o.host_group_code))
                AND (r.damage_type_code IS NULL OR r.damage_type_code = o.damage_type_code)
                AND (r.forest_type_code IS NULL OR r.forest_type_code = o.forest_type_code)
                AND (r.min_percent_affected IS NULL OR o.percent_affected >= r.min_percent_affected)
            ORDER BY 1
            """,
            name);

        Assert.Equal(
            features, string.Concat(
                run.Observations.Where(row => DamageFeature.Matches(agent, row)).Select(row => row.FeatureId)));
        Assert.Equal(features, string.Concat(joined.Select(row => row[0])));
    }

    [Fact]
    public void PercentAffected_ByTheFirstRuleThatApplies() => Assert.Equal(
        [
            (75, "ids_class"), (5, "trees_per_acre"), (20, "trees_per_acre"), (20, "trees_per_acre"),
            (65, "trees_per_acre"),
            (40, "bc_class"), (65, "bc_class_before_2004"), (17.5, "quebec"), (null, null),
        ],
        run.Observations.Select(row => (row.PercentAffected, row.RatingMethod)));

    [Fact]
    public void Severity_WithoutARule_IsNamed() =>
        Assert.Contains("no rule gives a percent affected for these values of SEVERITY: 'G'.", run.Log);

    [Fact]
    public void Feature_OfSeveralAgents_HasTheHighestPercentOfTheAgentsOwn()
    {
        var feature = new DamageFeature([run.Observations[1], run.Observations[0], run.Observations[8]]);
        Assert.Equal((75, "ids_class"), (feature.PercentAffected(Agent.All), feature.RatingMethod(Agent.All)));
        Assert.Equal(5, feature.PercentAffected(new Agent("b", new() { Dca = ["11777"] })));
        Assert.Null(feature.PercentAffected(new Agent("i", new() { Dca = ["IDW"] })));
    }

    [Fact]
    public void LookUpTables_HoldKnownOwnAndUnknownCodes()
    {
        Assert.Equal(
            [
                new("11009", "spruce beetle", "spruce pests"), new("11777", null, "bark beetles"),
                new("77001", null, null),
                new AgentNameRow("EU1", "spruce bark beetle", "bark beetles"),
            ],
            run.Project.Out.Rows<AgentNameRow>("WHERE dca_code IN ('11009', '11777', '77001', 'EU1') ORDER BY 1"));
        Assert.Equal([new HostNameRow("5555", null, null)], run.Project.Out.Rows<HostNameRow>("WHERE name IS NULL"));
        Assert.Equal(
            [new DamageTypeNameRow(77, null, null)], run.Project.Out.Rows<DamageTypeNameRow>("WHERE name IS NULL"));
    }

    [Fact]
    public void Codes_Replaced_LeaveNothingBuiltIn()
    {
        var codes = StageList.Standard.Load(
            run.Project.Config,
            ["codes.severity={ path: severity.csv, replace: true }", "codes.hosts={ path: agents.csv, replace: true }"]).Codes();
        Assert.Equal(["quebec"], codes.Severity.Select(rule => rule.Method));
        Assert.Null(codes.Hosts.NameOf("108"));
        Assert.NotEqual(CodeBook.BuiltIn.NamesHash, codes.NamesHash);
    }

    [Theory]
    [InlineData("agents.x={ family: bark betles }", "Did you mean 'bark beetles'?")]
    [InlineData("agents.x=[{ damage_type: mortalty }]", "Did you mean 'mortality'?")]
    [InlineData("agents.x={ dca: 11999-11000 }", "not a rising range")]
    [InlineData("codes.severity=agents.csv", "no column 'method'")]
    public void Run_WrongRuleOrTable_IsRefused(string setting, string expected) =>
        run.Project.Run("--stages", "ingest", "--set", setting).Refused(expected);

    [SharedFact]
    public void BuiltInNames_CoverThePublishedCodes()
    {
        var book = CodeBook.BuiltIn;
        (string File, CodeNames Names)[] tables =
        [
            ("dca_code", book.Agents), ("bc_agent", book.Agents), ("host_code", book.Hosts),
            ("bc_tree_species", book.Hosts),
            ("damage_type", book.DamageTypes),
        ];
        foreach (var (file, names) in tables)
        {
            var codes = File.ReadLines(SharedFolder.File($"data/codes/{file}_lookup.csv"))
                .Skip(1)
                .Select(line => line.Split(',')[0]);
            Assert.All(codes.Except(["-1", "99999"]), code => Assert.NotNull(names.NameOf(code)));
        }
    }
}
