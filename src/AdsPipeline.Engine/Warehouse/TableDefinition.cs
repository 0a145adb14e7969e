using System.Collections.Concurrent;
using System.Data.Common;
using System.Reflection;

namespace AdsPipeline.Engine.Warehouse;

/// <summary>
/// A table as its row record declares it. The DDL, the comments, the Parquet export and docs/tables.md all come from here.
/// </summary>
internal sealed class TableDefinition
{
    private static readonly ConcurrentDictionary<Type, TableDefinition> Known = new();

    private readonly ConstructorInvoker create;

    private TableDefinition(Type row)
    {
        var table = row.GetCustomAttribute<TableAttribute>()
            ?? throw new InvalidOperationException($"{row.Name} needs a [Table] attribute.");
        var constructor = row.GetConstructors().Single();
        Row = row;
        (Name, Description, Accumulates, create) =
            (table.Name, table.Description, table.Accumulates, ConstructorInvoker.Create(constructor));
        Columns = [.. constructor.GetParameters().Select(parameter => new ColumnDefinition(row, parameter))];
    }

    public Type Row { get; }

    public string Name { get; }

    public string Description { get; }

    public bool Accumulates { get; }

    public IReadOnlyList<ColumnDefinition> Columns { get; }

    public bool HasGeometry => Columns.Any(column => column.Name == ColumnDefinition.Geometry);

    public bool HasCellOutlines => Row.IsDefined(typeof(CellOutlinesAttribute));

    /// <summary>The part of CREATE TABLE after the name.</summary>
    public string ColumnsSql => $"({string.Join(", ", Columns.Select(column => $"{Sql.Name(column.Name)} {column.SqlType}"))})";

    /// <summary>The same for the database. Coordinates do not compress, and DuckDB's attempts would be most of publishing.</summary>
    public string StoredColumnsSql => ColumnsSql.Replace(" BLOB", " BLOB USING COMPRESSION uncompressed", StringComparison.Ordinal);

    public string SelectList => Sql.Names(Columns.Select(column => column.Name));

    public string CommentsSql => field ??=
        Sql.Comment(Name, null, Description) + string.Concat(Columns.Select(column => Sql.Comment(Name, column.Name, column.Comment)));

    public static TableDefinition Of<TRow>() => Of(typeof(TRow));

    public static TableDefinition Of(Type row) => Known.GetOrAdd(row, type => new TableDefinition(type));

    /// <summary>A SELECT of these Parquet files in turn; with none, of no rows.</summary>
    public string SelectFrom(IReadOnlyCollection<string> parts) => parts.Count > 0
        ? $"SELECT {SelectList} FROM {Sql.ReadParquet(parts)}"
        : $"SELECT {string.Join(", ", Columns.Select(column => $"NULL::{column.SqlType} AS {Sql.Name(column.Name)}"))} WHERE false";

    /// <summary>The reader's current row, whose columns are in the declared order.</summary>
    public object ReadRow(DbDataReader reader)
    {
        var values = new object?[Columns.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Columns[i].Read(reader, i);
        }

        return create.Invoke(values.AsSpan());
    }
}
