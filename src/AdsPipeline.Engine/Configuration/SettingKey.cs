using System.Reflection;
using System.Runtime.CompilerServices;

namespace AdsPipeline.Engine.Configuration;

/// <summary>One key of a settings record.</summary>
internal sealed record SettingKey(string Name, PropertyInfo Property, SettingAttribute Rules)
{
    public bool IsRequired => Property.IsDefined(typeof(RequiredMemberAttribute));

    /// <summary>A typed key in the declared spelling, so that Width-M is width_m.</summary>
    public static string Spelling(string typed) => typed.Trim().ToLowerInvariant().Replace('-', '_').Replace(' ', '_');

    public static List<SettingKey> Of(Type settings) =>
        [.. settings.GetProperties().SelectMany(property =>
            property.GetCustomAttributes<SettingAttribute>().Select(rules => new SettingKey(Names.Snake(property.Name), property, rules)))];

    /// <summary>The T of IReadOnlyList&lt;T&gt;, or null.</summary>
    public static Type? ItemType(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    /// <summary>The T of IReadOnlyDictionary&lt;string, T&gt;, or of a section that derives from Dictionary; or null.</summary>
    public static Type? EntryType(Type type) =>
        type.GetInterfaces().Append(type)
            .FirstOrDefault(face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>))
            ?.GenericTypeArguments[1];
}
