using System.Collections;

namespace AdsPipeline.Engine.Configuration;

/// <summary>
/// Fills settings records from the configuration's tree, collecting every mistake with its place rather than stopping at the first.
/// </summary>
internal sealed class SettingsBinder
{
    private readonly Dictionary<string, ConfigNode> nodes = [];
    private readonly List<(long Line, string Text)> problems = [];

    /// <summary>Every file or address that the configuration names, with its key.</summary>
    public List<(string Key, DataSource Source)> Sources { get; } = [];

    public IReadOnlyList<string> Problems => [.. problems.OrderBy(problem => problem.Line).Select(problem => problem.Text)];

    /// <summary>The top level: the keys of the layout's root, and each section that is present.</summary>
    public Dictionary<Type, object> BindRoot(ConfigNode root, SettingsLayout layout)
    {
        nodes[""] = root;
        var map = root as MapNode ?? new MapNode(root.Place, root.Line, []);
        var sections = layout.Sections.ToDictionary(section => section.Key, section => section.Type);
        var bound = new Dictionary<Type, object>();
        foreach (var (key, value) in Entries(map, "").Where(entry => sections.ContainsKey(SettingKey.Spelling(entry.Key))))
        {
            var name = SettingKey.Spelling(key);
            if (value is not ScalarNode { Text: null } && Bind(value, sections[name], name, null) is { } section)
            {
                bound[sections[name]] = section;
            }
        }

        var rest = map with { Entries = [.. map.Entries.Where(entry => !sections.ContainsKey(SettingKey.Spelling(entry.Key.Text!)))] };
        bound[layout.Root] = BindRecord(rest, layout.Root, "", sections.Keys);
        return bound;
    }

    /// <summary>Records a problem at a key, or at the nearest one above it that was written.</summary>
    public void Report(string key, string problem) => Report(NodeAt(key), key, problem);

    public ConfigNode NodeAt(string key) =>
        nodes.TryGetValue(key, out var node) ? node : NodeAt(key[..Math.Max(0, key.LastIndexOfAny(['.', '[']))]);

    internal static string Join(string path, string key) => path == "" || key == "" ? path + key : $"{path}.{key}";

    private void Report(ConfigNode node, string key, string problem)
    {
        (long, string) entry = (node.Line, key == "" ? $"{node.Place}: {problem}" : $"{node.Place}: {key}: {problem}");
        if (!problems.Contains(entry))
        {
            problems.Add(entry);
        }
    }

    private object? Bind(ConfigNode node, Type declared, string path, SettingAttribute? rules)
    {
        nodes.TryAdd(path, node);
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (ScalarText.IsScalar(type))
        {
            var problem = "must be a single value.";
            return (node is ScalarNode { Text: { } text } ? ScalarText.Parse(text, type, rules, out problem) : null)
                ?? Refuse(node, path, problem);
        }

        if (SettingKey.ItemType(type) is { } itemType)
        {
            var concrete = type.IsInterface ? typeof(List<>).MakeGenericType(itemType) : type;
            var list = (IList)Activator.CreateInstance(concrete)!;
            foreach (var (index, item) in (node is ListNode items ? items.Items : [node]).Index())
            {
                if (Bind(item, itemType, $"{path}[{index}]", rules) is { } value)
                {
                    list.Add(value);
                }
            }

            return list;
        }

        if (SettingKey.EntryType(type) is { } entryType)
        {
            return node is MapNode entries
                ? BindEntries(entries, type, entryType, path, rules)
                : Refuse(node, path, "must be a mapping of name: value.");
        }

        if (node is MapNode map)
        {
            return BindRecord(map, type, path, []);
        }

        var keys = SettingKey.Of(type);
        bool Fits(SettingKey key) => key.Rules.Shorthand && (node is ScalarNode) == ScalarText.IsScalar(key.Property.PropertyType);
        MapNode Under(string name) => new(node.Place, node.Line, [(new ScalarNode(node.Place, node.Line, name), node)]);
        return keys.Find(Fits) is { } shorthand
            ? BindRecord(Under(shorthand.Name), type, path, [])
            : Refuse(node, path, $"must be a mapping, with keys from {string.Join(", ", keys.Select(key => key.Name))}.");
    }

    private IDictionary BindEntries(MapNode map, Type type, Type entryType, string path, SettingAttribute? rules)
    {
        var concrete = type.IsInterface ? typeof(Dictionary<,>).MakeGenericType(typeof(string), entryType) : type;
        var entries = (IDictionary)Activator.CreateInstance(concrete)!;
        foreach (var (name, node) in Entries(map, path))
        {
            if (Bind(node, entryType, Join(path, name), rules) is { } value)
            {
                entries[name] = value;
            }
        }

        return entries;
    }

    private object BindRecord(MapNode map, Type type, string path, IEnumerable<string> otherKeys)
    {
        var settings = Activator.CreateInstance(type)!;
        var keys = SettingKey.Of(type);
        var before = problems.Count;
        HashSet<SettingKey> given = [], sound = [];
        foreach (var (name, node) in Entries(map, path))
        {
            if (keys.Find(key => key.Name == SettingKey.Spelling(name)) is not { } key)
            {
                var written = map.Entries.First(entry => entry.Key.Text == name).Key;
                Report(written, path, $"unknown key '{name}'. {Names.Suggest(name, keys.Select(known => known.Name).Concat(otherKeys))}");
            }
            else if (node is not ScalarNode { Text: null })
            {
                given.Add(key);
                var problemsBeforeKey = problems.Count;
                var value = Bind(node, key.Property.PropertyType, Join(path, key.Name), key.Rules);
                if (value is null)
                {
                    continue;
                }

                key.Property.SetValue(settings, value);
                if (problems.Count == problemsBeforeKey)
                {
                    sound.Add(key);
                }
            }
        }

        foreach (var missing in keys.Where(key => key.IsRequired && !given.Contains(key)))
        {
            Report(map, path, $"needs the key '{missing.Name}': {missing.Rules.Description}");
        }

        if (settings is ICheckedSettings rules && keys.TrueForAll(key => !key.IsRequired || sound.Contains(key)))
        {
            // With a value missing, a rule about any but a sound key would report the same mistake in other words.
            var isClean = problems.Count == before;
            bool IsSound(string name) => sound.Any(key => key.Name == name.Split('.', '[')[0]);
            foreach (var (key, problem) in rules.Check().Where(found => isClean || IsSound(found.Key)))
            {
                Report(Join(path, key), problem);
            }
        }

        if (settings is DataSource source)
        {
            Sources.Add((path, source));
        }

        return settings;
    }

    private IEnumerable<(string Key, ConfigNode Value)> Entries(MapNode map, string path)
    {
        var seen = new Dictionary<string, ScalarNode>();
        foreach (var (key, value) in map.Entries)
        {
            if (seen.TryAdd(SettingKey.Spelling(key.Text!), key))
            {
                yield return (key.Text!, value);
            }
            else
            {
                Report(key, path, $"'{key.Text}' is already given on line {seen[SettingKey.Spelling(key.Text!)].Line}. Keep one.");
            }
        }
    }

    private object? Refuse(ConfigNode node, string path, string problem)
    {
        Report(node, path, problem);
        return null;
    }
}
