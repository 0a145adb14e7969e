using System.Data.Common;
using System.Reflection;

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

    private readonly Dictionary<object, string>? enumNames;

    public ColumnDefinition(Type row, ParameterInfo parameter)
    {
        var declared = parameter.GetCustomAttribute<ColumnAttribute>();
        var type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        Property = row.GetProperty(parameter.Name!)!;
        enumNames = type.IsEnum ? Enum.GetValues(type).Cast<object>().ToDictionary(value => value, value => Names.Snake($"{value}")) : null;
        Name = declared?.Name ?? Names.Snake(Property.Name);
        SqlType = SqlTypes.GetValueOrDefault(type.IsEnum ? typeof(string) : type)
            ?? throw new InvalidOperationException($"{row.Name}.{Property.Name}: a column cannot hold {type.Name}.");
        Description = declared?.Description
            ?? row.Assembly.GetCustomAttributes<CommonColumnAttribute>().FirstOrDefault(common => common.Name == Name)?.Description
            ?? throw new InvalidOperationException($"{row.Name}.{Property.Name} needs a [Column] description.");
        Unit = declared?.Unit ?? Name.Split('_') switch
        {
            [.., "per", _] => null,
            [_, .., "ha" or "km" or "m"] words => words[^1],
            _ => null,
        };
    }

    public PropertyInfo Property { get; }

    public string Name { get; }

    public string SqlType { get; }

    public string Description { get; }

    public string? Unit { get; }

    public string Comment => Unit is null ? Description : $"{Description} Unit: {Unit}.";

    /// <summary>An undefined number is NULL, never NaN.</summary>
    public static double? Stored(double number) => double.IsFinite(number) ? number : null;

    /// <summary>DuckDB refuses half of a surrogate pair, and a failed append can take the process with it.</summary>
    public static string? Stored(string? text) =>
        text.AsSpan().ContainsAnyInRange('\ud800', '\udfff') ? string.Concat(text!.EnumerateRunes()) : text;

    /// <summary>The value to store.</summary>
    public object? ValueOf(object row) => Property.GetValue(row) switch
    {
        double number => Stored(number),
        Enum choice => enumNames![choice],
        string text => Stored(text),
        var value => value,
    };

    public object? Read(DbDataReader reader, int ordinal) => Database.ValueAt(reader, ordinal) switch
    {
        null when Property.PropertyType == typeof(double) => double.NaN,
        string name when enumNames is not null => enumNames.First(choice => choice.Value == name).Key,
        var value => value,
    };
}
