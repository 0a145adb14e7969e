using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// A stage that keeps a log compares its new rows with those last published. When they are withdrawn, they are put by for that.
/// </summary>
internal sealed class WithdrawnRows(OutputChange change, PlanContext plan)
{
    /// <summary>Call while the stage's tables still have their rows.</summary>
    public void PutBy(Stage stage)
    {
        var tables = stage.Tables.Select(TableDefinition.Of).ToList();
        if (!tables.Exists(table => table.Accumulates))
        {
            return;
        }

        foreach (var name in tables.Select(table => table.Name).Intersect(change.Tables.Filled).Where(change.Database.HasTable))
        {
            change.Write(FileOf(name), path => change.Database.Execute($"COPY {Sql.Name(name)} TO {Sql.Text(path)} (FORMAT parquet)"));
        }
    }

    /// <summary>Does the work with any rows that were put by in place of the stage's empty tables, and then discards them.</summary>
    public void WhileRestored(Stage stage, Action work)
    {
        var names = stage.Tables.Select(row => TableDefinition.Of(row).Name).Where(name => File.Exists(PathOf(name))).ToList();
        var readable = names.FindAll(IsReadable);
        readable.ForEach(name => change.Database.Execute($"CREATE TEMP VIEW {Sql.Name(name)} AS FROM {Sql.ReadParquet([PathOf(name)])}"));
        work();
        readable.ForEach(name => change.Database.Execute($"DROP VIEW temp.main.{Sql.Name(name)}"));
        names.ForEach(name => change.Remove(FileOf(name)));
    }

    private static string FileOf(string table) => $"units/.withdrawn/{table}.parquet";

    private string PathOf(string table) => Path.Combine(plan.Output.Root, FileOf(table));

    /// <summary>On another connection, since an error would end the transaction.</summary>
    private bool IsReadable(string table)
    {
        try
        {
            using var memory = Database.InMemory();
            memory.Execute($"SELECT count(COLUMNS(*)) FROM {Sql.ReadParquet([PathOf(table)])}");
            return true;
        }
        catch (DuckDBException)
        {
            return false;
        }
    }
}
