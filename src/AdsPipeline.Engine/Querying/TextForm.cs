using System.Collections.Specialized;
using System.Text.Json;
using System.Text.RegularExpressions;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Querying;

/// <summary>A DuckDB type with text in place of each single value, and the way back from its JSON. No digit is lost on that way.</summary>
/// <param name="Type">VARCHAR[] for DATE[], and so on.</param>
internal sealed partial record TextForm(string Type, Func<JsonElement, object?> ReadPresent)
{
    /// <param name="type">As DESCRIBE gives it.</param>
    public static TextForm Of(string type)
    {
        if (ListType().Match(type) is { Success: true } list)
        {
            var item = Of(list.Groups["item"].Value);
            return new($"{item.Type}[]", json => json.EnumerateArray().Select(item.Read).ToList());
        }

        if (CompoundType().Match(type) is not { Success: true } compound)
        {
            var parse = SingleValue.Parser(type);
            return new("VARCHAR", json => parse(json.GetString()!));
        }

        var kind = compound.Groups["kind"].Value;
        var members = SqlText.Split(compound.Groups["members"].Value, ",");
        return kind == "MAP" ? OfMap(Of(members[1]))
            : members.TrueForAll(NamedMember().IsMatch) ? OfNamed(kind, members)
            : OfUnnamed(members.ConvertAll(Of));
    }

    public object? Read(JsonElement json) => json.ValueKind == JsonValueKind.Null ? null : ReadPresent(json);

    private static TextForm OfMap(TextForm values) => new($"MAP(VARCHAR, {values.Type})", json => Members(json, _ => values));

    private static TextForm OfNamed(string kind, List<string> members)
    {
        var forms = new OrderedDictionary<string, TextForm>();
        foreach (var member in members.Select(text => NamedMember().Match(text)))
        {
            var name = member.Groups["name"].Value.Replace("\"\"", "\"");
            forms[name] = Of(member.Groups["type"].Value);
        }

        var types = forms.Select(member => $"{Sql.Name(member.Key)} {member.Value.Type}");
        return new($"{kind}({string.Join(", ", types)})", json => Members(json, name => forms[name]));
    }

    /// <summary>A row such as (1, 'a') is read as a list.</summary>
    private static TextForm OfUnnamed(List<TextForm> forms) => new(
        $"STRUCT({string.Join(", ", forms.Select((form, place) => $"member_{place} {form.Type}"))})",
        json => forms.Zip(json.EnumerateObject(), (form, member) => form.Read(member.Value)).ToList());

    private static OrderedDictionary Members(JsonElement json, Func<string, TextForm> formOf)
    {
        var members = new OrderedDictionary();
        foreach (var member in json.EnumerateObject())
        {
            members[member.Name] = formOf(member.Name).Read(member.Value);
        }

        return members;
    }

    [GeneratedRegex(@"^(?<item>.*)\[\d*\]$", RegexOptions.Singleline)]
    private static partial Regex ListType();

    [GeneratedRegex(@"^(?<kind>STRUCT|UNION|MAP)\((?<members>.*)\)$", RegexOptions.Singleline)]
    private static partial Regex CompoundType();

    [GeneratedRegex("""^("(?<name>([^"]|"")*)"|(?<name>\w+)) (?!WITH TIME ZONE)(?<type>.+)$""", RegexOptions.Singleline)]
    private static partial Regex NamedMember();
}
