using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Statistics;
using ArchUnitNET.Domain;
using ArchLoader = ArchUnitNET.Loader.ArchLoader;

namespace AdsPipeline.Tests.Architecture;

/// <summary>Folder = namespace, so the compiled code shows which folders use which.</summary>
public sealed class FolderTests
{
    private static readonly Lazy<List<Use>> Uses = new(LoadUses);

    [Fact]
    public void Folders_NeverUseEachOtherInACircle() => AssertNone(Circles(Uses.Value));

    [Fact]
    public void Circles_TwoFoldersThatUseEachOther_AreFound()
    {
        var backwards = Uses.Value[0] with { From = Uses.Value[0].To, To = Uses.Value[0].From };
        Assert.NotEmpty(Circles([.. Uses.Value, backwards]));
    }

    [Fact]
    public void Model_KnowsNoStage() => AssertNone(
        Uses.Value.Where(use => use.From.Namespace.FullName.StartsWith("AdsPipeline.Model", StringComparison.Ordinal) && IsInStage(use.To))
            .Select(use => use.ToString()));

    [Fact]
    public void Stages_UseOnlyEachOthersDeclaredResults() => AssertNone(
        Uses.Value.Where(use => IsInStage(use.From) && IsInStage(use.To) && StageOf(use.From) != StageOf(use.To))
            .Where(use => !IsDeclaredResult(use.To))
            .Select(use => use.ToString()));

    [Fact]
    public void Engine_ReferencesNeitherGeoNorStatisticsNorTheStages() => Assert.Equal(
        ["AdsPipeline.Basics"],
        typeof(Stage).Assembly.GetReferencedAssemblies().Select(other => other.Name)
            .Where(name => name.StartsWith("AdsPipeline", StringComparison.Ordinal)));

    [Fact]
    public void StageList_HoldsEveryStageTableAndSection()
    {
        var declared = typeof(StageList).Assembly.GetTypes().Concat(typeof(Stage).Assembly.GetTypes()).ToList();
        var pipeline = StageList.Standard;

        var stages = declared.Where(type => type.IsSubclassOf(typeof(Stage)) && type.GetConstructor([]) is not null);
        var tables = declared.SelectMany(type => type.GetCustomAttributes(false).OfType<TableAttribute>());
        var sections = declared.Where(type => type.IsDefined(typeof(SectionAttribute), false)).Select(SettingsSection.Of);
        Assert.Empty(stages.Except(pipeline.Graph.All.Select(stage => stage.GetType())));
        Assert.Empty(tables.Select(table => table.Name).Except(pipeline.Tables.Select(table => table.Name)));
        Assert.Empty(sections.Except(pipeline.Settings.Sections));
    }

    private static void AssertNone(IEnumerable<string> faults) => Assert.False(faults.Any(), string.Join(Environment.NewLine, faults));

    private static bool IsInStage(IType type) => StageOf(type) is not null;

    /// <summary>Stages/GROUP/STAGE, or Report.</summary>
    private static string StageOf(IType type) => type.Namespace.FullName.Split('.') switch
    {
        ["AdsPipeline", "Stages", _, var stage, ..] => stage,
        ["AdsPipeline", "Report", ..] => "Report",
        _ => null,
    };

    /// <summary>The stage itself for its name, its tables' rows, and what its class of accessors hands out.</summary>
    private static bool IsDeclaredResult(IType used)
    {
        var type = typeof(StageList).Assembly.GetType(used.FullName.Split('+')[0], throwOnError: true);
        return type.IsSubclassOf(typeof(Stage))
            || type.IsDefined(typeof(TableAttribute), false)
            || type.IsEnum
            || type.IsAssignableTo(typeof(IUnitInput))
            || type.Name.EndsWith("Results", StringComparison.Ordinal);
    }

    /// <summary>One use for each pair of folders that lies on a circle.</summary>
    private static List<string> Circles(List<Use> uses)
    {
        var links = uses.DistinctBy(use => (FolderOf(use.From), FolderOf(use.To))).ToList();
        var next = links.ToLookup(use => FolderOf(use.From), use => FolderOf(use.To));
        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(step => Reaches(step, to, seen)));
        return [.. links.Where(use => Reaches(FolderOf(use.To), FolderOf(use.From), [])).Select(use => use.ToString())];
    }

    private static string FolderOf(IType type) => $"{type.Assembly.Name.Split(',')[0]}: {type.Namespace.FullName}";

    private static List<Use> LoadUses()
    {
        Type[] oneOfEach = [typeof(InputException), typeof(Stage), typeof(Wkb), typeof(RandomSource), typeof(StageList), typeof(LineLogger)];
        var code = new ArchLoader().LoadAssemblies([.. oneOfEach.Select(type => type.Assembly)]).Build();
        var ours = code.Types.Where(type => type.Namespace.FullName.StartsWith("AdsPipeline", StringComparison.Ordinal)).ToHashSet();
        var uses =
            from type in ours
            from used in type.Dependencies.SelectMany(link => link.TargetGenericArguments.Select(one => one.Type).Append(link.Target))
            where ours.Contains(used) && FolderOf(used) != FolderOf(type)
            select new Use(type, used);
        return [.. uses.Distinct()];
    }

    private sealed record Use(IType From, IType To)
    {
        public override string ToString() => $"{From.FullName} uses {To.FullName}";
    }
}
