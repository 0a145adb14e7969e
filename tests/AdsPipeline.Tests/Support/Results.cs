using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Tests.Support;

/// <summary>A published output folder.</summary>
internal sealed record Results(string Folder)
{
    public string this[string relativePath] => Path.Combine(Folder, relativePath);

    public List<TRow> Rows<TRow>(string clauses = "", params object[] parameters) =>
        Ask(database => database.Rows<TRow>(clauses, parameters));

    public List<object[]> Query(string sql, params object[] parameters) => Ask(database => database.Query(sql, parameters).Rows);

    public T Scalar<T>(string sql, params object[] parameters) => (T)Query(sql, parameters)[0][0];

    private T Ask<T>(Func<Database, T> question)
    {
        using var database = WarehouseFile.OpenForReading(this["ads.duckdb"]);
        return question(database);
    }
}
