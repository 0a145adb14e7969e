using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Warehouse;

/// <summary>Hands rows to DuckDB. Numbers, which are nearly all that large tables hold, pass without reflection or boxing.</summary>
internal sealed class RowAppender<TRow>(TableDefinition table)
    where TRow : notnull
{
    private readonly Cell[] cells = [.. table.Columns.Select(CellOf)];

    public void Append(IEnumerable<TRow> rows, DuckDBAppender appender)
    {
        foreach (var row in rows)
        {
            // Disposing an appender with half a row can kill the process, so nothing may throw once a row is begun.
            foreach (var cell in cells)
            {
                cell.TakeFrom(row);
            }

            var target = appender.CreateRow();
            foreach (var cell in cells)
            {
                cell.AppendTo(target);
            }

            target.EndRow();
        }
    }

    private static Cell CellOf(ColumnDefinition column)
    {
        var getter = column.Property.GetMethod!;
        Cell? Typed<T>(Action<IDuckDBAppenderRow, T> append) => getter.ReturnType == typeof(T) && !typeof(TRow).IsValueType
            ? new Cell<T>(getter.CreateDelegate<Func<TRow, T>>(), append)
            : null;

        return Typed<double>(static (target, number) => target.AppendValue(ColumnDefinition.Stored(number)))
            ?? Typed<double?>(static (target, number) => target.AppendValue(ColumnDefinition.Stored(number ?? double.NaN)))
            ?? Typed<int>(static (target, number) => target.AppendValue(number))
            ?? Typed<int?>(static (target, number) => target.AppendValue(number))
            ?? Typed<string?>(static (target, text) => target.AppendValue(ColumnDefinition.Stored(text)))
            ?? new Cell<object?>(row => column.ValueOf(row), AppendAny);
    }

    private static void AppendAny(IDuckDBAppenderRow target, object? value) => _ = value switch
    {
        null => target.AppendNullValue(),
        int number => target.AppendValue(number),
        long number => target.AppendValue(number),
        double number => target.AppendValue(number),
        bool flag => target.AppendValue(flag),
        string text => target.AppendValue(text),
        byte[] bytes => target.AppendValue(bytes),
        _ => target.AppendValue((DateTime)value),
    };

    private abstract class Cell
    {
        public abstract void TakeFrom(TRow row);

        public abstract void AppendTo(IDuckDBAppenderRow target);
    }

    private sealed class Cell<T>(Func<TRow, T> read, Action<IDuckDBAppenderRow, T> append) : Cell
    {
        private T value = default!;

        public override void TakeFrom(TRow row) => value = read(row);

        public override void AppendTo(IDuckDBAppenderRow target) => append(target, value);
    }
}
