using System.CommandLine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Cli.Options;

/// <summary>Keys of a settings record as options, so that a command and its stage share names, help, limits and defaults.</summary>
internal sealed class SettingOptions<TSettings>
    where TSettings : class
{
    private const string PercentErrorKey = "target_se";

    private readonly List<(SettingKey Key, Flag Flag)> flags = [];

    /// <summary>Adds an option to the command for each key: photo_cost becomes --photo-cost, and a list is written 10,15.</summary>
    /// <param name="keys">All of the record's, if none is named.</param>
    public SettingOptions(Command command, params string[] keys)
    {
        var known = SettingKey.Of(typeof(TSettings));
        var chosen = keys.Length == 0 ? known : keys.Select(name => known.Single(key => key.Name == name));
        foreach (var key in chosen)
        {
            flags.AddRange(FlagsOf(key).Select(flag => (key, flag)));
        }

        flags.ForEach(entry => command.Add(entry.Flag));
    }

    public bool IsGiven(ParseResult parsed, string key) => flags.Exists(entry => entry.Key.Name == key && entry.Flag.IsGiven(parsed));

    /// <summary>The settings, with every mistake reported together.</summary>
    /// <param name="basis">The values of keys whose options are not given. It is changed, so pass a copy of one that is shared.</param>
    public TSettings Read(ParseResult parsed, TSettings? basis = null)
    {
        var settings = basis ?? Activator.CreateInstance<TSettings>();
        var mistakes = new Mistakes();
        var given = flags.Where(entry => entry.Flag.IsGiven(parsed));
        foreach (var spellings in given.GroupBy(entry => entry.Key, entry => entry.Flag))
        {
            var key = spellings.Key;
            mistakes.Collect(() => key.Property.SetValue(settings, ValueOf(key, [.. spellings], parsed)));
        }

        mistakes.ThrowIfAny();
        foreach (var (key, problem) in (settings as ICheckedSettings)?.Check() ?? [])
        {
            mistakes.Add($"{NameOf(key)}: {problem}");
        }

        mistakes.ThrowIfAny();
        return settings;
    }

    private static string NameOf(string key) => key switch
    {
        PercentErrorKey => "--target-error",
        "sample_size" => "--size",
        _ => $"--{key.Replace('_', '-')}",
    };

    private static IEnumerable<Flag> FlagsOf(SettingKey key)
    {
        var declared = key.Property.PropertyType;
        var itemType = SettingKey.ItemType(declared);
        var type = itemType ?? Nullable.GetUnderlyingType(declared) ?? declared;
        var helpName = itemType is null ? "value" : "list";
        var plainName = $"--{key.Name.Replace('_', '-')}";
        var usual = ValueText.Exact(key.Property.GetValue(Activator.CreateInstance<TSettings>())).Trim('[', ']');
        usual = usual.Replace("\"", "").ToLowerInvariant();
        if (key.Name == PercentErrorKey)
        {
            // The key is in percent, but the flag is the share that `plan` takes.
            var help = "The relative standard error to meet, such as 10% or 0.1." + (usual == "" ? "" : $" [default: {usual}%]");
            yield return new Flag(NameOf(key.Name), helpName, type, new(help) { Positive = true }) { IsShare = true };
            yield return new Flag(plainName, helpName, type, key.Rules) { Hidden = true };
            yield break;
        }

        var description = char.ToUpperInvariant(key.Rules.Description[0]) + key.Rules.Description[1..];
        var flag = new Flag(NameOf(key.Name), helpName, type, key.Rules)
        {
            Description = usual == "" ? description : $"{description} [default: {usual}]",
            Required = key.IsRequired,
        };
        if (flag.Name != plainName)
        {
            flag.Aliases.Add(plainName);
        }

        yield return flag;
    }

    private static object? ValueOf(SettingKey key, Flag[] given, ParseResult parsed)
    {
        if (given is not [var flag])
        {
            throw new InputException($"{given[0].Name} and {given[1].Name} mean the same. Keep one.");
        }

        // Through decimal, so that 0.07 gives exactly 7.
        object? InKeysUnit(object? value) =>
            key.Name == PercentErrorKey && flag.IsShare ? (double)(100 * (decimal)(double)value!) : value;
        if (SettingKey.ItemType(key.Property.PropertyType) is not { } itemType)
        {
            return InKeysUnit(flag.ReadOne(parsed));
        }

        var items = flag.ReadAll(parsed).Select(InKeysUnit).ToArray();
        var list = Array.CreateInstance(itemType, items.Length);
        items.CopyTo(list, 0);
        return list;
    }
}
