using System.Collections;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Manual;

/// <summary>Makes docs/settings.md from the declarations that the program itself uses.</summary>
public sealed class SettingsPageTests
{
    [Fact]
    public void SettingsPage_IsCurrent()
    {
        var layout = StageList.Standard.Settings;
        var links = string.Join(", ", layout.Sections.Select(section => $"[{section.Key}](#{section.Key})"));
        var opening = $"""
            # Settings

            Every key of `pipeline.yaml`. [Configuration](configuration.md) shows how to write the file.
            This page is generated from the code.

            `a.b` is the key `b` under `a`. `a[]` is each entry of the list `a`, and `NAME` a name of your choice.
            Any key can also be given for one run, as in `--set density.cell_m=500`.

            Sections: [files](#files), [top level](#top-level), {links}.

            ## Files

            Wherever the type is "file", give a path, or a mapping with these keys and any that are listed under it.

            {Table(Rows(typeof(DataSource), "", []))}
            ## Top level

            {Table(Rows(layout.Root, "", []))}
            """;
        GeneratedFile.AssertCurrent("docs/settings.md", opening + string.Concat(layout.Sections.Select(Section)));
    }

    private static string Section(SettingsSection section)
    {
        var type = SettingKey.ItemType(section.Type) ?? SettingKey.EntryType(section.Type) ?? section.Type;
        var isFile = type.IsAssignableTo(typeof(DataSource)) ? " The keys of a [file](#files) apply too." : "";
        var rows = RowsUnder(section.Type, section.Key, []).ToList();
        return $"\n## {section.Key}\n\n{section.Description}{isFile}\n{(rows.Count == 0 ? "" : $"\n{Table(rows)}")}";
    }

    private static string Table(IEnumerable<string> rows) => $"| Key | Type | Default | Meaning |\n|---|---|---|---|\n{string.Concat(rows)}";

    /// <param name="outer">The records around it, so that one which holds itself is listed once.</param>
    private static IEnumerable<string> RowsUnder(Type type, string path, Type[] outer) =>
        SettingKey.ItemType(type) is { } item ? RowsUnder(item, $"{path}[]", outer)
        : SettingKey.EntryType(type) is { } entry ? RowsUnder(entry, $"{path}.NAME", outer)
        : ScalarText.IsScalar(Nullable.GetUnderlyingType(type) ?? type) || outer.Contains(type) ? []
        : Rows(type, $"{path}.", outer);

    private static IEnumerable<string> Rows(Type type, string prefix, Type[] outer)
    {
        var defaults = Activator.CreateInstance(type);
        foreach (var key in SettingKey.Of(type).Where(key => prefix == "" || key.Property.DeclaringType != typeof(DataSource)))
        {
            var declared = key.Property.PropertyType;
            var usual = key.IsRequired ? "required" : Default(key.Property.GetValue(defaults));
            var meaning = char.ToUpperInvariant(key.Rules.Description[0]) + key.Rules.Description[1..];
            yield return $"| `{prefix}{key.Name}` | {Kind(declared, key.Rules)} | {usual} | {meaning.Replace("|", "\\|")} |\n";
            foreach (var row in RowsUnder(declared, prefix + key.Name, [.. outer, type]))
            {
                yield return row;
            }
        }
    }

    private static string Default(object value) => value switch
    {
        Enum choice => $"`{Names.Snake($"{choice}")}`",
        string or bool or int or long or double => $"`{ValueText.Exact(value)}`",
        IEnumerable items when items.Cast<object>().ToList() is [var first, ..] list && ScalarText.IsScalar(first.GetType()) =>
            $"`[{string.Join(", ", list.Select(item => Default(item).Trim('`')))}]`",
        _ => "",
    };

    private static string Kind(Type declared, SettingAttribute rules)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        var least = rules.Positive ? " above 0" : double.IsFinite(rules.Min) ? $" from {rules.Min:#,0.####}" : "";
        var most = double.IsFinite(rules.Max) ? $" up to {rules.Max:#,0.####}" : "";
        return SettingKey.ItemType(type) is { } item ? $"list: {Kind(item, rules)}"
            : SettingKey.EntryType(type) is { } entry ? $"by name: {Kind(entry, rules)}"
            : type.IsEnum ? string.Join(", ", Enum.GetNames(type).Select(name => $"`{Names.Snake(name)}`"))
            : type == typeof(string) ? "text"
            : type == typeof(bool) ? "true or false"
            : type == typeof(double) ? $"number{least}{most}"
            : type.IsPrimitive ? $"whole number{least}{most}"
            : type.IsAssignableTo(typeof(DataSource)) ? "file"
            : "mapping";
    }
}
