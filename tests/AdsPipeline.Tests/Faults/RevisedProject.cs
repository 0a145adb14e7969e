using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Engine.Toys;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Faults;

/// <summary>
/// A tiny project that has been published and has gained an analyst's table. Since then one year has gone, one changed and one come.
/// Tests disturb the run that follows, on copies of its output, and compare with the undisturbed one.
/// </summary>
internal sealed class RevisedProject : IDisposable
{
    private static readonly Lazy<RevisedProject> OfToys = new(() => new(
        FaultHost.Toys,
        project => project.Configure("shop: { first: 1, last: 3, receipts: 12 }"),
        project => project.Configure("shop: { first: 2, last: 4, receipts: 12, doubled: 3 }")));

    private static readonly Lazy<RevisedProject> OfSurveys = new(() => new(
        FaultHost.Standard,
        project =>
        {
            project.Configure(Basics + "density: { radius_m: 2000, cell_m: 1000 }");
            project.Survey(2020, new Damage(Box(1000, 500, 300, 2000)));
            project.Survey(2021, new Damage(Box(4000, 4000, 500, 500)));
        },
        project =>
        {
            File.Delete(project["damage_2020.gpkg"]);
            project.Survey(2021, new Damage(Box(4000, 4000, 900, 500)));
            project.Survey(2022, new Damage(Box(7000, 8000, 200, 1500)));
        }));

    private readonly TestProject project = new();
    private readonly string pipeline;
    private readonly Snapshot before;
    private readonly Snapshot after;

    private RevisedProject(string pipeline, Action<TestProject> begin, Action<TestProject> revise)
    {
        this.pipeline = pipeline;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Dispose();
        begin(project);
        Run(project.Out);
        using (var database = WarehouseFile.OpenForWriting(project.Out["ads.duckdb"]))
        {
            database.Execute("CREATE TABLE notes AS SELECT 42 AS answer");
        }

        revise(project);
        Finished = Unrevised();
        Run(Finished);
        before = Snapshot.Of(project.Out);
        after = Snapshot.Of(Finished);
        Assert.NotEqual(before.Database, after.Database);
        Assert.NotEmpty(before.Files.Keys.Except(after.Files.Keys));
    }

    public Results Finished { get; }

    /// <param name="pipeline">The toy stages, or the whole standard pipeline.</param>
    public static RevisedProject Of(string pipeline) => (pipeline == FaultHost.Toys ? OfToys : OfSurveys).Value;

    /// <summary>For <see cref="FaultHost"/>.</summary>
    public string[] Arguments(Results output) => [pipeline, project.Config, output.Folder];

    /// <summary>Returns the number of units computed.</summary>
    public int Run(Results output, params string[] overrides)
    {
        var definition = FaultHost.Pipeline(pipeline);
        return ToyProject.Run(definition, definition.Request(project.Config, output.Folder, overrides)).UnitsRun;
    }

    public Results Empty() => new(project[$"{Guid.NewGuid():N}"]);

    /// <summary>The output as it was before the revision was run.</summary>
    public Results Unrevised() => Copy(project.Out);

    public Results Copy(Results output)
    {
        // .NET would not read the lock file of a run that is frozen.
        var copy = Empty();
        Adspipe.RunProcess(new("cp", ["-a", output.Folder, copy.Folder])).Succeeded();
        return copy;
    }

    /// <summary>
    /// Checks that the database is wholly the old or wholly the new, that each file is too, that none is absent or ahead of the
    /// database, and that after a mere query all match it. True if the database is the new.
    /// </summary>
    public bool AssertWhole(Results output)
    {
        var now = Snapshot.Of(output);
        Assert.Contains(now.Database, new[] { before.Database, after.Database });
        var isNew = now.Database == after.Database;
        Snapshot[] allowed = isNew ? [before, after] : [before];
        Assert.All(
            now.Files.Keys.Union(before.Files.Keys),
            name => Assert.Contains(now.Files.GetValueOrDefault(name), allowed.Select(state => state.Files.GetValueOrDefault(name))));

        var queried = Copy(output);
        Adspipe.Run("query", "FROM notes", "--output", queried.Folder).Succeeded();
        Assert.Equal(allowed[^1].Files, Snapshot.FilesOf(queried));
        return isNew;
    }

    public void AssertFinished(Results output)
    {
        var now = Snapshot.Of(output);
        Assert.Equal(after.Database, now.Database);
        Assert.Equal(after.Files, now.Files);
        Assert.False(Directory.Exists(new OutputFolder(output.Folder).Scratch));
        Assert.Empty(Directory.GetDirectories(output.Folder, ".*"));
    }

    public void AssertNextRunFinishes(Results output)
    {
        Run(output);
        AssertFinished(output);
    }

    /// <summary>The rows of every table, and the hash of every published file, but for the records of runs.</summary>
    private sealed record Snapshot(string Database, Dictionary<string, string> Files)
    {
        private static readonly string[] Folders = ["tables", "files", "rasters", "cubes", "report"];

        public static Snapshot Of(Results output)
        {
            using var database = WarehouseFile.OpenForReading(output["ads.duckdb"]);
            var tables = database.Query("SELECT table_name FROM duckdb_tables() WHERE table_name NOT LIKE 'pipeline%' ORDER BY 1").Rows;
            var rows = tables.Select(table => $"(SELECT string_agg(t::VARCHAR ORDER BY t) FROM {table[0]} t)");
            return new(string.Join('\n', database.Query($"SELECT {string.Join(", ", rows)}").Rows[0]), FilesOf(output));
        }

        public static Dictionary<string, string> FilesOf(Results output) => Folders.Select(name => output[name]).Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
            .Where(file => !Path.GetFileName(file).StartsWith("pipeline", StringComparison.Ordinal))
            .ToDictionary(file => Path.GetRelativePath(output.Folder, file), ContentHash.OfFile);
    }

    public void Dispose() => project.Dispose();
}
