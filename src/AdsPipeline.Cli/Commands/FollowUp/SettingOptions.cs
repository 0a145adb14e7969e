using System.CommandLine;
using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Cli.Commands.FollowUp;

/// <summary>Keys of a settings record as options, so that a command and its stage share names, help, limits and defaults.</summary>
internal sealed class SettingOptions<TSettings>
    where TSettings : class
{
    private readonly List<(SettingKey Key, Option<string[]> Option)> options = [];

    /// <summary>Adds an option to the command for each key: target_se becomes --target-se, and a list is written 10,15.</summary>
    public SettingOptions(Command command, params string[] keys)
    {
        var (known, defaults) = (SettingKey.Of(typeof(TSettings)), Activator.CreateInstance<TSettings>());
        foreach (var key in keys.Select(name => known.Single(key => key.Name == name)))
        {
            var isList = SettingKey.ItemType(key.Property.PropertyType) is not null;
            var usual = Engine.Tabular.ValueText.Exact(key.Property.GetValue(defaults)).Trim('[', ']').ToLowerInvariant();
            var help = key.Rules.Description;
            var option = new Option<string[]>(Flag(key.Name))
            {
                Description = char.ToUpperInvariant(help[0]) + help[1..] + (usual == "" ? "" : $" [default: {usual}]"),
                HelpName = isList ? "list" : "value",
                Arity = isList ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
                Required = key.IsRequired,
                CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
            };
            options.Add((key, option));
            command.Add(option);
        }
    }

    /// <summary>The settings, with every mistake reported together.</summary>
    /// <param name="basis">Values that do not come from these options.</param>
    public TSettings Read(ParseResult parsed, TSettings? basis = null)
    {
        var settings = basis ?? Activator.CreateInstance<TSettings>();
        var problems = new List<string>();
        foreach (var (key, option) in options.Where(entry => parsed.GetResult(entry.Option) is { Implicit: false }))
        {
            var declared = key.Property.PropertyType;
            var itemType = SettingKey.ItemType(declared);
            var valueType = itemType ?? Nullable.GetUnderlyingType(declared) ?? declared;
            var words = parsed.GetRequiredValue(option).SelectMany(text => itemType is null ? [text] : text.Split(',')).ToArray();
            var values = Array.CreateInstance(itemType ?? declared, words.Length);
            foreach (var (index, word) in words.Index())
            {
                if (ScalarText.Parse(word, valueType, key.Rules, out var problem) is { } value)
                {
                    values.SetValue(value, index);
                }
                else
                {
                    problems.Add($"{option.Name} {problem}");
                }
            }

            key.Property.SetValue(settings, itemType is null ? values.GetValue(0) : values);
        }

        if (problems.Count == 0 && settings is ICheckedSettings rules)
        {
            problems.AddRange(rules.Check().Select(found => $"{Flag(found.Key)} {found.Problem}"));
        }

        return problems.Count == 0 ? settings : throw new InputException(string.Join("\nerror: ", problems));
    }

    private static string Flag(string key) => $"--{key.Replace('_', '-')}";
}
