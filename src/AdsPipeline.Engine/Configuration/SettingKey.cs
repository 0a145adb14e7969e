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

    /// <summary>The T of IReadOnlyList&lt;T&gt;, or of a section that derives from List; or null.</summary>
    public static Type? ItemType(Type type) => Implemented(type, typeof(IReadOnlyList<>))?.GenericTypeArguments[0];

    /// <summary>The T of IReadOnlyDictionary&lt;string, T&gt;, or of a section that derives from Dictionary; or null.</summary>
    public static Type? EntryType(Type type) => Implemented(type, typeof(IReadOnlyDictionary<,>))?.GenericTypeArguments[1];

    private static Type? Implemented(Type type, Type generic) =>
        type.GetInterfaces().Append(type).FirstOrDefault(face => face.IsGenericType && face.GetGenericTypeDefinition() == generic);
}
