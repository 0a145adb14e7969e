using System.Globalization;
using System.Runtime.CompilerServices;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Model.Agents;

/// <summary>
/// The names of codes and the rules of severity: those under data/, with the user's own. Thread-safe.
/// </summary>
internal sealed class CodeBook
{
    private const string AgentFile = "agent_names.csv", HostFile = "host_names.csv";
    private const string DamageTypeFile = "damage_type_names.csv";
    private const string ForestTypeFile = "forest_types.csv", SeverityFile = "severity_rules.csv";
    private const string Code = "code|dca_code|host_code|damage_type_code|forest_type_code";
    private const string Name = "name|dca_common_name|host|damage_type|forest_type";

    private readonly CodeSettings settings;
    private readonly string folder;

    /// <param name="folder">What the settings' paths are relative to.</param>
    public CodeBook(CodeSettings settings, string folder)
    {
        this.settings = settings;
        this.folder = folder;
        Agents = new(Entries(AgentFile, settings.Agents), familyByThousand: true);
        Hosts = new(Entries(HostFile, settings.Hosts));
        DamageTypes = new(Entries(DamageTypeFile, settings.DamageTypes, areNumbers: true));
        ForestTypes = new(Entries(ForestTypeFile, settings.ForestTypes, areNumbers: true));
        var builtInRules = BuiltInRows(SeverityFile, settings.Severity).Select(BuiltInRule);
        Severity = [.. OwnSeverity(settings.Severity), .. builtInRules];
    }

    public static CodeBook BuiltIn => field ??= new(new CodeSettings(), "");

    public CodeNames Agents { get; }

    /// <summary>Hosts and host groups, whose codes do not meet.</summary>
    public CodeNames Hosts { get; }

    public CodeNames DamageTypes { get; }

    public CodeNames ForestTypes { get; }

    /// <summary>In the order in which they are tried.</summary>
    public IReadOnlyList<SeverityRule> Severity { get; }

    /// <summary>For the key of a unit that uses names or families.</summary>
    public string NamesHash => field ??= ContentHash.OfParts(
    [
        Hash(AgentFile, settings.Agents), Hash(HostFile, settings.Hosts),
        Hash(DamageTypeFile, settings.DamageTypes), Hash(ForestTypeFile, settings.ForestTypes),
    ]);

    public string SeverityHash => field ??= Hash(SeverityFile, settings.Severity);

    private static List<string[]> BuiltInRows(string name, CodeFile? own) =>
        own is { Replace: true } ? [] : CodeTable.Rows(name);

    private static string[] OtherNames(string? cell) =>
        (cell ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static NamedCode BuiltInEntry(string[] row)
    {
        string? Cell(int column) => row.ElementAtOrDefault(column) is { Length: > 0 } text ? text : null;
        return new(row[0], Cell(1), Cell(2), OtherNames(Cell(3)));
    }

    private static SeverityRule BuiltInRule(string[] row) => new(
        row[0], row[1], row[2], CodeNames.AsNumber(row[3]), CodeNames.AsNumber(row[4]),
        row[5] == "" ? null : double.Parse(row[5], CultureInfo.InvariantCulture));

    private static SeverityRule OwnRule(UserRow row)
    {
        var meaning = SeverityRule.Meanings.FirstOrDefault(
            known => Header.Key(known) == Header.Key(row.Text("meaning")))
            ?? throw row.Error(
                "meaning",
                $"a rule cannot look at '{row.Text("meaning")}'. "
                + $"{Names.Suggest(row.Text("meaning"), SeverityRule.Meanings)}");
        var percent = row.OptionalPercent("percent") ?? (meaning == "percent_affected" ? null : row.Number("percent"));
        if (percent is < 0 or > 100)
        {
            throw row.Error("percent", "must be from 0 to 100. Correct it.");
        }

        var rule = new SeverityRule(
            row.Text("method"), meaning, row.Text("value"), row.OptionalYear("first_year"),
            row.OptionalYear("last_year"), percent);
        return rule.IsWellFormed()
            ? rule
            : throw row.Error("value", "cannot be read. Write a code, or limits such as >=10 <30.");
    }

    private string PathOf(CodeFile own) => LocalPaths.Expand(own.Path!, folder)[0];

    private string Hash(string name, CodeFile? own) =>
        ContentHash.OfText(
            $"{own?.Replace} {(own is null ? "" : ContentHash.OfFile(PathOf(own)))} {CodeTable.Text(name)}");

    private IEnumerable<SeverityRule> OwnSeverity(CodeFile? own) =>
        own is null
            ? []
            : UserTable.ReadAs(own.Path!, PathOf(own), "method", "meaning", "value", "percent").Rows.Select(OwnRule);

    private List<NamedCode> Entries(string name, CodeFile? own, bool areNumbers = false)
    {
        var builtIn = BuiltInRows(name, own).ConvertAll(BuiltInEntry);
        return own is null ? builtIn : [.. OwnEntries(own, builtIn, areNumbers), .. builtIn];
    }

    /// <summary>
    /// What a row leaves empty stays as it is built in, and the built-in names still stand for the code.
    /// </summary>
    private IEnumerable<NamedCode> OwnEntries(CodeFile own, List<NamedCode> builtIn, bool areNumbers)
    {
        var lines = new Dictionary<string, int>();
        var families = builtIn.Select(entry => entry.Family)
            .OfType<string>()
            .DistinctBy(Header.Key)
            .ToDictionary(Header.Key);
        string Spelled(string family) => families.TryAdd(Header.Key(family), family) ? family : families[Header.Key(family)];

        foreach (var row in UserTable.ReadAs(own.Path!, PathOf(own), Code, $"{Name}|family|also").Rows)
        {
            var isNumber = areNumbers || NumberText.Read(row.Text(Code)).IsNumber;
            var code = isNumber ? $"{row.Integer(Code)}" : AgentRule.Normalise(row.Text(Code));
            if (!lines.TryAdd(code, row.Line))
            {
                throw row.Error(
                    Code, $"{code} is already in row {lines[code]}. Keep one, and put other names under `also`.");
            }

            var before = builtIn.Find(entry => entry.Code == code) ?? new(code, null, null, []);
            yield return new(
                code,
                row.OptionalText(Name) ?? before.Name,
                row.OptionalText("family") is { } family ? Spelled(family) : before.Family,
                [.. OtherNames(row.OptionalText("also")), .. before.Also, .. OtherNames(before.Name)]);
        }
    }
}

internal static class ConfiguredCodes
{
    private static readonly ConditionalWeakTable<PipelineConfig, CodeBook> Books = [];

    public static CodeBook Codes(this PipelineConfig config) => config.Find<CodeSettings>() is { } settings
        ? Books.GetValue(config, _ => new CodeBook(settings, config.Folder))
        : CodeBook.BuiltIn;
}
