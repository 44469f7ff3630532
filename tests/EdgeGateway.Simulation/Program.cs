using System.CommandLine;
using EdgeGateway.Simulation;

var first = new Option<int>("--first") { Description = "The first seed.", DefaultValueFactory = _ => 1 };
var seeds = new Option<int>("--seeds") { Description = "How many seeds to run.", DefaultValueFactory = _ => 1000 };
var state = new Option<string>("--state") { Description = "A file in which progress is kept, and from which it resumes." };
var replay = new Option<int?>("--replay") { Description = "Run this one seed, with a trace." };
var plant = new Option<PlantedBug>("--plant") { Description = "A bug to plant." };
var command = new RootCommand("Runs the journal, the uplink and ingest against seeded faults.") { first, seeds, state, replay, plant };
command.SetAction((given, stop) =>
{
    var bug = given.GetValue(plant);
    if (given.GetValue(replay) is { } seed)
    {
        var trial = Trial.Run(seed, bug, Console.Out);
        Console.WriteLine(trial.Failure ?? "Every check holds.");
        return Task.FromResult(trial.Failure is null ? 0 : 1);
    }

    var path = bug == PlantedBug.None ? given.GetValue(state) : null;
    var campaign = Campaign.Open(given.GetValue(first), given.GetValue(seeds), path);
    return Task.Run(
        () =>
        {
            campaign.Run(bug, path, Console.Out, stop);
            campaign.Report(Console.Out);
            return campaign.Failures.Count == 0 && campaign.Done == campaign.Count ? 0 : 1;
        },
        CancellationToken.None);
});
return await command.Parse(args).InvokeAsync();
