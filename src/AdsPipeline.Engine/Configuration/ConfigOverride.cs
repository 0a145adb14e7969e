namespace AdsPipeline.Engine.Configuration;

/// <summary>
/// Applies `--set key.path=value`. The value is YAML, and a number in the path, as in damage.0.year or damage[0].year, is a list
/// position.
/// </summary>
internal static class ConfigOverride
{
    public static ConfigNode Apply(ConfigNode root, string assignment)
    {
        if (assignment.Split('=', 2) is not [{ Length: > 0 } key, var text])
        {
            throw new InputException($"--set {assignment}: write it as key.path=value, such as --set sampling.replicates=1000.");
        }

        var place = $"--set {key}";
        var path = key.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return Set(root, path, ConfigNode.Parse(text, _ => place));
    }

    private static ConfigNode Set(ConfigNode? node, string[] path, ConfigNode value)
    {
        if (path is not [var key, .. var rest])
        {
            return value;
        }

        if (node is ListNode list)
        {
            if (!int.TryParse(key, out var index) || index < 0 || index > list.Items.Count)
            {
                throw new InputException($"{value.Place}: '{key}' must be a position in the list, from 0 to {list.Items.Count}.");
            }

            var item = Set(list.Items.ElementAtOrDefault(index), rest, value);
            return list with { Items = [.. list.Items.Take(index), item, .. list.Items.Skip(index + 1)] };
        }

        if (node is ScalarNode { Text: not null })
        {
            throw new InputException(
                $"{value.Place}: {node.Place} has a plain value there, with no key '{key}' under it. Set the whole value.");
        }

        var map = node as MapNode ?? new MapNode(value.Place, 0, []);
        var entries = map.Entries.ToList();
        var position = entries.FindIndex(entry => SettingKey.Spelling(entry.Key.Text!) == SettingKey.Spelling(key));
        if (position < 0)
        {
            entries.Add((new ScalarNode(value.Place, 0, key), Set(null, rest, value)));
        }
        else
        {
            entries[position] = (entries[position].Key, Set(entries[position].Value, rest, value));
        }

        return map with { Entries = entries };
    }
}
