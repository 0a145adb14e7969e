using System.Reflection;

namespace AdsPipeline.Engine.Configuration;

/// <summary>A top-level key of pipeline.yaml, with the record that its mapping fills.</summary>
internal sealed record SettingsSection(string Key, string Description, Type Type)
{
    public static SettingsSection Of(Type type)
    {
        var declared = type.GetCustomAttribute<SectionAttribute>()
            ?? throw new InvalidOperationException($"{type.Name} needs a [Section] attribute.");
        return new(declared.Key, declared.Description, type);
    }
}

/// <summary>The keys that a pipeline.yaml may have.</summary>
internal sealed class SettingsLayout
{
    /// <param name="root">The <see cref="RunSettings"/> record whose keys stand at the top.</param>
    /// <param name="sections">Records with a <see cref="SectionAttribute"/>. One may be listed several times.</param>
    public SettingsLayout(Type root, IEnumerable<Type> sections)
    {
        Root = root;
        Sections = [.. sections.Distinct().Select(SettingsSection.Of)];
        var keys = SettingKey.Of(root).Select(key => key.Name).Concat(Sections.Select(section => section.Key));
        Names.RequireDistinct(keys, "settings sections");
    }

    public Type Root { get; }

    public IReadOnlyList<SettingsSection> Sections { get; }
}
