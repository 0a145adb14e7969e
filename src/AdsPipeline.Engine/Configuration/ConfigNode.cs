using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace AdsPipeline.Engine.Configuration;

/// <summary>A value of pipeline.yaml or of --set, with the place that a message should name.</summary>
internal abstract partial record ConfigNode(string Place, long Line)
{
    public const int MaxDepth = 32;
    public const int MaxValues = 100_000;
    public const int MaxCharacters = 4_000_000;

    /// <param name="place">The words for a line of the text.</param>
    public static ConfigNode Parse(string yaml, Func<long, string> place)
    {
        if (yaml.Length > MaxCharacters)
        {
            throw new InputException(
                $"{place(1)}: is longer than the limit of {MaxCharacters:N0} characters. Check that it is the configuration.");
        }

        try
        {
            return new Reader(new Parser(new StringReader(Unpasted(yaml))), place).Document();
        }
        catch (YamlException error)
        {
            // The scanner blames a tab on the line where its mapping began.
            var (line, hint) = TabIndent().Match(yaml) is { Success: true } tab
                ? (yaml.AsSpan(0, tab.Index).Count('\n') + 1, "Indent with spaces, not tabs.")
                : (error.Start.Line, "Check the indentation, brackets and quotes.");
            throw new InputException($"{place(line)}: not valid YAML: {error.Message.TrimEnd('.')}. {hint}", error);
        }
        catch (InvalidOperationException error)
        {
            // The scanner reports an unclosed bracket this way, without a place.
            throw new InputException(
                $"{place(yaml.TrimEnd().Count('\n') + 1)}: not valid YAML: a bracket above this line is never closed.", error);
        }
    }

    /// <summary>Undoes what web pages and word processors do to pasted text: no-break spaces, curly quotes and code fences.</summary>
    private static string Unpasted(string yaml)
    {
        yaml = NoBreakSpacing().Replace(yaml, spaces => new string(' ', spaces.Length));
        return CodeFence().Replace(CurlyQuoted().Replace(yaml, "'$1'"), "");
    }

    [GeneratedRegex(@"(?<=^|[:,-])[ \u00A0]+", RegexOptions.Multiline)]
    private static partial Regex NoBreakSpacing();

    [GeneratedRegex(@"(?<=^[^'""\n]{0,200}(?:[:,-] +|\[))[\u201C\u2018]([^\u201C\u201D\u2018\u2019'\n]*)[\u201D\u2019](?= *(?:$|[,\]}#]))",
        RegexOptions.Multiline)]
    private static partial Regex CurlyQuoted();

    [GeneratedRegex(@"^ *\t[ \t]*[^\s#]", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex("^```[a-z]* *$", RegexOptions.Multiline)]
    private static partial Regex CodeFence();

    /// <summary>The library's own tree recurses without limit and expands aliases unseen, so this one is built from its events.</summary>
    private sealed class Reader(Parser parser, Func<long, string> place)
    {
        private readonly Dictionary<AnchorName, (ConfigNode Node, int Size)> anchors = [];
        private int values;

        public ConfigNode Document()
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
            {
                return new ScalarNode(place(1), 1, null);
            }

            var root = Node(0);
            parser.Consume<DocumentEnd>();
            return parser.TryConsume<DocumentStart>(out var second) && Node(0) is not ScalarNode { Text: null }
                ? throw new InputException($"{place(second.Start.Line)}: a second YAML document starts here. Remove the `---` line.")
                : root;
        }

        private ConfigNode Node(int depth)
        {
            var start = parser.Consume<ParsingEvent>();
            var (line, before) = (start.Start.Line, values++);
            if (depth > MaxDepth || values > MaxValues)
            {
                throw new InputException(
                    $"{place(line)}: the limits are {MaxDepth} levels of nesting and {MaxValues:N0} values. Simplify the file.");
            }

            var node = start switch
            {
                Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } =>
                    new ScalarNode(place(line), line, null),
                Scalar scalar => new ScalarNode(place(line), line, scalar.Value),
                SequenceStart => new ListNode(place(line), line, Until<SequenceEnd>(depth)),
                MappingStart => new MapNode(
                    place(line), line, Merged([.. Until<MappingEnd>(depth).Chunk(2).Select(pair => (AsKey(pair[0]), pair[1]))])),
                AnchorAlias alias when anchors.TryGetValue(alias.Value, out var target) => Counted(target),
                _ => throw new InputException(
                    $"{place(line)}: a value that starts with * refers to an anchor, and there is none. Put it in quotes."),
            };
            if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            {
                anchors[anchored.Anchor] = (node, values - before);
            }

            return node;
        }

        private static ScalarNode AsKey(ConfigNode node) => node as ScalarNode is { Text: not null } key
            ? key
            : throw new InputException($"{node.Place}: a key must be a plain name. Put a value that starts with {{ or [ in quotes.");

        /// <summary>Expands YAML's merge key: a mapping's own keys win, and then those of the earlier merged mapping.</summary>
        private static List<(ScalarNode Key, ConfigNode Value)> Merged(List<(ScalarNode Key, ConfigNode Value)> entries)
        {
            var own = entries.FindAll(entry => entry.Key.Text != "<<");
            var taken = own.Select(entry => entry.Key.Text).ToHashSet();
            var merged = entries.Where(entry => entry.Key.Text == "<<")
                .SelectMany(entry => (entry.Value as ListNode)?.Items ?? [entry.Value])
                .SelectMany(node => (node as MapNode)?.Entries ?? throw new InputException($"{node.Place}: `<<` merges only mappings."));
            return [.. own, .. merged.Where(entry => taken.Add(entry.Key.Text))];
        }

        private ConfigNode Counted((ConfigNode Node, int Size) target)
        {
            values += target.Size;
            return target.Node;
        }

        private List<ConfigNode> Until<TEnd>(int depth)
            where TEnd : ParsingEvent
        {
            var nodes = new List<ConfigNode>();
            while (!parser.TryConsume<TEnd>(out _))
            {
                nodes.Add(Node(depth + 1));
            }

            return nodes;
        }
    }
}

/// <param name="Text">Null where the value was left empty.</param>
internal sealed record ScalarNode(string Place, long Line, string? Text) : ConfigNode(Place, Line);

internal sealed record ListNode(string Place, long Line, List<ConfigNode> Items) : ConfigNode(Place, Line);

internal sealed record MapNode(string Place, long Line, List<(ScalarNode Key, ConfigNode Value)> Entries) : ConfigNode(Place, Line);
