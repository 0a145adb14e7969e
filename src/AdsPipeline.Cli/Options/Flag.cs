using System.CommandLine;
using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Cli.Options;

/// <summary>An option whose values are read, and refused, as those of pipeline.yaml are.</summary>
internal class Flag : Option<string[]>
{
    private readonly Type type;
    private readonly SettingAttribute rules;

    /// <param name="type">That of one value.</param>
    public Flag(string name, string helpName, Type type, SettingAttribute rules)
        : base(name)
    {
        this.type = type;
        this.rules = rules;
        HelpName = helpName;
        Description = rules.Description;
    }

    /// <summary>Whether the value is a share, which may also be written as a percentage.</summary>
    public bool IsShare { get => field || (type == typeof(double) && rules.Max == 1); init; }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(this) is { Length: > 0 };

    /// <summary>Null if the option is not given.</summary>
    public object? ReadOne(ParseResult parsed) => parsed.GetValue(this) switch
    {
        [var text] => Read(text),
        [_, _, ..] => throw new InputException($"{Name}: is given more than once. Keep one."),
        _ => null,
    };

    /// <summary>The values of an option that may be repeated or separated by commas.</summary>
    public List<object> ReadAll(ParseResult parsed)
    {
        var items = (parsed.GetValue(this) ?? [])
            .SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
        var values = new List<object>();
        var mistakes = new Mistakes();
        foreach (var item in items)
        {
            mistakes.Collect(() => values.Add(Read(item)));
        }

        mistakes.ThrowIfAny();
        return values;
    }

    public object Read(string text)
    {
        if (IsShare && text.EndsWith('%') && decimal.TryParse(text[..^1], provider: null, out var percent))
        {
            text = $"{percent / 100}";
        }
        else if (IsShare && double.TryParse(text, provider: null, out var share) && share > 1)
        {
            throw new InputException($"{Name}: must be at most 1, not {text}. Write a tenth as 0.1 or 10%.");
        }

        return ScalarText.Parse(text, type, rules, out var problem) ?? throw new InputException($"{Name}: {problem}");
    }
}

/// <summary>A flag that is no key of a settings record.</summary>
internal sealed class Flag<T>(string name, string helpName, SettingAttribute rules) : Flag(name, helpName, typeof(T), rules)
    where T : struct
{
    public T? Value(ParseResult parsed) => (T?)ReadOne(parsed);

    public T[] List(ParseResult parsed) => [.. ReadAll(parsed).Cast<T>()];
}

/// <summary>A flag of text.</summary>
internal sealed class TextFlag(string name, string helpName, string description) : Flag(name, helpName, typeof(string), new(description))
{
    public string? Value(ParseResult parsed) => (string?)ReadOne(parsed);

    public string[] List(ParseResult parsed) => [.. ReadAll(parsed).Cast<string>()];

    /// <summary>The name as the user spelled it, for messages.</summary>
    public string Typed(ParseResult parsed) => parsed.GetResult(this)?.IdentifierToken?.Value ?? Name;

    /// <summary>Keeps a spelling of an earlier release working.</summary>
    public TextFlag Formerly(string spelling)
    {
        Aliases.Add(spelling);
        return this;
    }
}
