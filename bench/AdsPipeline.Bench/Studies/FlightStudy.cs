using System.CommandLine;
using AdsPipeline.Engine;

namespace AdsPipeline.Bench.Studies;

internal sealed class FlightStudy : IStudy
{
    public Command Build()
    {
        var results = new Argument<string>("OUT");
        var command = new Command("flight", "Judge trimming and assurance on a project's results, and print JSON.") { results };
        command.SetAction(parsed => Console.WriteLine(Json.Write(new FlightTrials(parsed.GetRequiredValue(results)).Run())));
        return command;
    }
}
