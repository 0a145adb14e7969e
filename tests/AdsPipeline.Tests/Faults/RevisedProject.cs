using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Faults;

/// <summary>
/// A tiny project that has been published, has gained an analyst's table, and whose surveys have since changed.
/// Tests disturb the run that follows, on copies of its output, and compare with the undisturbed one.
/// </summary>
public sealed class RevisedProject : IDisposable
{
    private static readonly string[] Tables =
        ["damage_observation", "transect_damage", "damage_total", "survey_edition", "damage_revision"];

    private readonly TestProject project = new(Basics + "density: { radius_m: 1000, cell_m: 250 }");

    public RevisedProject()
    {
        project.Survey(2020, new Damage(Box(1000, 500, 300, 2000)));
        project.Survey(2021, new Damage(Box(4000, 4000, 500, 500)));
        Adspipe.Run(Run(project.Out)).Succeeded();
        using (var database = WarehouseFile.OpenForWriting(project.Out["ads.duckdb"]))
        {
            database.Execute("CREATE TABLE notes AS SELECT 42 AS answer; CREATE VIEW my_totals AS FROM damage_total");
        }

        project.Survey(2021, new Damage(Box(4000, 4000, 900, 500)));
        project.Survey(2022, new Damage(Box(7000, 8000, 200, 1500)));
        Finished = Copy(project.Out);
        Adspipe.Run(Run(Finished)).Succeeded();
        (Before, After) = (Snapshot.Of(project.Out), Snapshot.Of(Finished));
        Assert.NotEqual(Before.Database, After.Database);
    }

    internal Results Finished { get; }

    private Snapshot Before { get; }

    private Snapshot After { get; }

    public void Dispose() => project.Dispose();

    internal string[] Run(Results output, params string[] more) =>
        ["run", project.Config, "--output", output.Folder, "--stages", "transects,density", .. more];

    /// <summary>The output as it was before the revised surveys were run.</summary>
    internal Results Unrevised() => Copy(project.Out);

    internal Results Copy(Results output)
    {
        var copy = new Results(project[$"{Guid.NewGuid():N}"]);
        TestFiles.CopyFolder(output.Folder, copy.Folder);
        return copy;
    }

    /// <summary>
    /// Checks that the database is wholly the old or wholly the new, and so is each file. True if the database is the new.
    /// </summary>
    internal bool AssertWhole(Results output)
    {
        var now = Snapshot.Of(output);
        Assert.Contains(now.Database, new[] { Before.Database, After.Database });
        Assert.Empty(Before.Files.Keys.Except(now.Files.Keys));
        Snapshot[] allowed = now.Database == After.Database ? [Before, After] : [Before];
        Assert.All(now.Files, file => Assert.Contains(file.Value, allowed.Select(state => state.Files.GetValueOrDefault(file.Key))));
        return now.Database == After.Database;
    }

    internal void AssertFinished(Results output)
    {
        var now = Snapshot.Of(output);
        Assert.Equal(After.Database, now.Database);
        Assert.Equal(After.Files, now.Files);
        Assert.False(Directory.Exists(new OutputFolder(output.Folder).Scratch));
    }

    internal void AssertNextRunFinishes(Results output)
    {
        Adspipe.Run(Run(output)).Succeeded();
        AssertFinished(output);
        Directory.Delete(output.Folder, recursive: true);
    }

    /// <summary>
    /// The rows of the results and of the analyst's objects, and the hash of each raster and export that holds no run's times.
    /// </summary>
    private sealed record Snapshot(string Database, Dictionary<string, string> Files)
    {
        public static Snapshot Of(Results output)
        {
            var rows = Tables.Concat(["notes", "my_totals"]).Select(table => $"(SELECT string_agg(t::VARCHAR ORDER BY t) FROM {table} t)");
            var files = Directory.GetFiles(output["rasters"], "*", SearchOption.AllDirectories)
                .Concat(Tables.Select(table => output[$"tables/{table}.parquet"]));
            return new(
                string.Join('\n', output.Query($"SELECT {string.Join(", ", rows)}")[0]),
                files.ToDictionary(file => Path.GetRelativePath(output.Folder, file), ContentHash.OfFile));
        }
    }
}
