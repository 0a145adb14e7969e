using System.Data.Common;
using System.Reflection;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Warehouse;

/// <summary>
/// One column, and how its values pass between a row record and DuckDB. Enumerations are stored as their names in snake case.
/// </summary>
internal sealed class ColumnDefinition
{
    public const string Geometry = "geom_wkb";

    private static readonly Dictionary<Type, string> SqlTypes = new()
    {
        [typeof(int)] = "INTEGER",
        [typeof(long)] = "BIGINT",
        [typeof(double)] = "DOUBLE",
        [typeof(bool)] = "BOOLEAN",
        [typeof(string)] = "VARCHAR",
        [typeof(byte[])] = "BLOB",
        [typeof(DateTime)] = "TIMESTAMP",
    };

    private readonly PropertyInfo property;
    private readonly Dictionary<object, string>? enumNames;

    public ColumnDefinition(Type row, ParameterInfo parameter)
    {
        var declared = parameter.GetCustomAttribute<ColumnAttribute>();
        var type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        property = row.GetProperty(parameter.Name!)!;
        enumNames = type.IsEnum ? Enum.GetValues(type).Cast<object>().ToDictionary(value => value, value => Names.Snake($"{value}")) : null;
        Name = declared?.Name ?? Names.Snake(property.Name);
        SqlType = SqlTypes.GetValueOrDefault(type.IsEnum ? typeof(string) : type)
            ?? throw new InvalidOperationException($"{row.Name}.{property.Name}: a column cannot hold {type.Name}.");
        Description = declared?.Description
            ?? row.Assembly.GetCustomAttributes<CommonColumnAttribute>().FirstOrDefault(common => common.Name == Name)?.Description
            ?? throw new InvalidOperationException($"{row.Name}.{property.Name} needs a [Column] description.");
        Unit = declared?.Unit ?? Name.Split('_') switch
        {
            [.., "per", _] => null,
            [_, .., "ha" or "km" or "m"] words => words[^1],
            _ => null,
        };
    }

    public string Name { get; }

    public string SqlType { get; }

    public string Description { get; }

    public string? Unit { get; }

    public string Comment => Unit is null ? Description : $"{Description} Unit: {Unit}.";

    /// <summary>The value to store. An undefined number is NULL, never NaN.</summary>
    public object? ValueOf(object row) => property.GetValue(row) switch
    {
        double number when !double.IsFinite(number) => null,
        Enum choice => enumNames![choice],
        // DuckDB refuses half of a surrogate pair, and a failed append can take the process with it.
        string text when text.AsSpan().ContainsAnyInRange('\ud800', '\udfff') => string.Concat(text.EnumerateRunes()),
        var value => value,
    };

    public static void Append(IDuckDBAppenderRow row, object? value) => _ = value switch
    {
        null => row.AppendNullValue(),
        int number => row.AppendValue(number),
        long number => row.AppendValue(number),
        double number => row.AppendValue(number),
        bool flag => row.AppendValue(flag),
        string text => row.AppendValue(text),
        byte[] bytes => row.AppendValue(bytes),
        _ => row.AppendValue((DateTime)value),
    };

    public object? Read(DbDataReader reader, int ordinal) => Database.ValueAt(reader, ordinal) switch
    {
        null when property.PropertyType == typeof(double) => double.NaN,
        string name when enumNames is not null => enumNames.First(choice => choice.Value == name).Key,
        var value => value,
    };
}
