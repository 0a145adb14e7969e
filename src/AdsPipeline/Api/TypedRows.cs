using System.Globalization;
using System.Numerics;
using System.Reflection;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Warehouse;
using DuckDB.NET.Data;

namespace AdsPipeline;

/// <summary>Fills a caller's record from a query's columns, by name. A value that would not arrive unchanged is refused.</summary>
internal static class TypedRows
{
    public static List<TRow> Read<TRow>(Database database, string sql, object?[] parameters)
    {
        if (typeof(TRow).GetConstructors() is not [var constructor] || constructor.GetParameters() is not [_, ..] fields)
        {
            throw new InputException($"{typeof(TRow).Name} cannot hold a row. Use a positional record, such as record Row(int Year).");
        }

        var nullability = new NullabilityInfoContext();
        var takesNull = Array.ConvertAll(fields, field => nullability.Create(field).WriteState != NullabilityState.NotNull);
        try
        {
            return database.Stream(sql, parameters, (columns, rows) =>
            {
                var positions = Array.ConvertAll(fields, field => PositionOf(field, columns));
                object? ValueOf(object?[] row, int index) => Converted(row[positions[index]], fields[index], takesNull[index]);
                return rows.Select(row => (TRow)constructor.Invoke([.. fields.Select((_, index) => ValueOf(row, index))])).ToList();
            });
        }
        catch (DuckDBException error)
        {
            throw new InputException($"The query failed: {error.Message}", error);
        }
    }

    private static string ColumnOf(ParameterInfo field) => field.GetCustomAttribute<ColumnAttribute>()?.Name ?? Names.Snake(field.Name!);

    private static int PositionOf(ParameterInfo field, IReadOnlyList<string> columns)
    {
        var name = ColumnOf(field);
        var matches = columns.Index().Where(column => column.Item.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        return matches switch
        {
            [var only] => only.Index,
            [] => throw new InputException($"{Describe(field)} needs a column {name}, and the query has none. {Names.Suggest(name, columns)}"),
            _ => throw new InputException($"{Describe(field)} needs one column {name}, and the query has several. Rename them with AS."),
        };
    }

    private static object? Converted(object? value, ParameterInfo field, bool takesNull)
    {
        if (value is null)
        {
            return takesNull ? null : throw new InputException($"{ColumnOf(field)} is NULL in a row. Make {Describe(field)} nullable.");
        }

        var type = Nullable.GetUnderlyingType(field.ParameterType) ?? field.ParameterType;
        var converted = type.IsInstanceOfType(value) ? value
            : type.IsEnum ? Enum.GetValues(type).Cast<object>().FirstOrDefault(choice => Names.Snake($"{choice}").Equals(value))
            : AsNumber(value, type);
        return converted ?? throw new InputException(
            $"{ColumnOf(field)} holds {value}, a {value.GetType().Name}, which {Describe(field)} cannot hold as {type.Name}. "
            + "Change its type, or cast the column.");
    }

    /// <summary>Null unless both are numbers, and a whole type loses nothing.</summary>
    private static object? AsNumber(object value, Type type)
    {
        static bool IsNumber(Type type) => Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;
        if (!IsNumber(type) || !(value is BigInteger || IsNumber(value.GetType())))
        {
            return null;
        }

        try
        {
            // DuckDB sums whole numbers in 128 bits.
            var number = value is BigInteger sum ? (decimal)sum : value;
            var isWholeType = Type.GetTypeCode(type) <= TypeCode.UInt64;
            var losesFraction = isWholeType && Convert.ToDouble(number, CultureInfo.InvariantCulture) % 1 != 0;
            return losesFraction ? null : Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    private static string Describe(ParameterInfo field) => $"{field.Member.DeclaringType!.Name}.{field.Name}";
}
