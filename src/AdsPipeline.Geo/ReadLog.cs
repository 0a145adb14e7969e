namespace AdsPipeline.Geo;

/// <summary>What the user must hear about the reading of one source, each sentence once. Thread-safe.</summary>
internal sealed class ReadLog
{
    private const int ItemsShown = 5, ItemsKept = 1000;

    private readonly OrderedDictionary<string, bool> sentences = [];

    // Items come from several threads, so they are sorted to make the sentences the same on every run.
    private readonly Dictionary<(string Lead, string Ending, bool IsLoss), SortedSet<string>> lists = [];

    /// <summary>Every sentence, losses included.</summary>
    public IReadOnlyList<string> Warnings => [.. All().Select(entry => entry.Sentence)];

    /// <summary>The sentences that tell of lost or unreadable records.</summary>
    public IReadOnlyList<string> Losses => [.. All().Where(entry => entry.IsLoss).Select(entry => entry.Sentence)];

    public void Warn(string sentence) => Add(sentence, isLoss: false);

    public void Lost(string sentence) => Add(sentence, isLoss: true);

    public void Add(string sentence, bool isLoss)
    {
        lock (sentences)
        {
            sentences.TryAdd(sentence, isLoss);
        }
    }

    /// <summary>Adds an item to the one sentence that has this lead and ending.</summary>
    public void List(string lead, string item, string ending, bool isLoss = false)
    {
        lock (sentences)
        {
            if (!lists.TryGetValue((lead, ending, isLoss), out var items))
            {
                lists[(lead, ending, isLoss)] = items = new(StringComparer.Ordinal);
            }

            if (items.Add(item) && items.Count > ItemsKept)
            {
                items.Remove(items.Max!);
            }
        }
    }

    private static string Shown(SortedSet<string> items) => string.Join(", ", items.Take(ItemsShown)) + items.Count switch
    {
        <= ItemsShown => "",
        ItemsKept => " and many more",
        _ => $" and {items.Count - ItemsShown} more",
    };

    private List<(string Sentence, bool IsLoss)> All()
    {
        lock (sentences)
        {
            var listed = lists.Select(
                list => (Sentence: $"{list.Key.Lead} {Shown(list.Value)}. {list.Key.Ending}", list.Key.IsLoss));
            var sorted = listed.OrderBy(entry => entry.Sentence, StringComparer.Ordinal);
            return [.. sentences.Select(entry => (entry.Key, entry.Value)), .. sorted];
        }
    }
}
