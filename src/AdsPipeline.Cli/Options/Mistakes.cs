namespace AdsPipeline.Cli.Options;

/// <summary>Gathers what is wrong with a command line, so that the user hears all of it at once.</summary>
internal sealed class Mistakes
{
    private readonly List<string> messages = [];

    public void Add(string message) => messages.Add(message);

    public void Collect(Action read)
    {
        try
        {
            read();
        }
        catch (InputException mistake)
        {
            Add(mistake.Message);
        }
    }

    public void ThrowIfAny()
    {
        if (messages.Count > 0)
        {
            throw new InputException(string.Join("\nerror: ", messages));
        }
    }
}
