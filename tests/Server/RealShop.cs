namespace PetNMA.Server.Tests;

internal static class RealShop
{
    /// <summary>
    /// Begins half an hour before Berlin's clocks jump from 02:00 to 03:00. Its one best plan: A on the saw from 0 to 50
    /// over a stop from 10 to 20, a setup, B on it from 55 to 65, a trip of 3, and B on the mill from 68 to 73.
    /// </summary>
    public const string Json = """
        { "name": "Cell", "start": "2026-03-29T01:30", "timeZone": "Europe/Berlin",
          "machines": [{"id": "Saw", "family": "steel", "stops": [{"from": 10, "to": 20}]}, {"id": "=Mill <1>"}],
          "setups": [{"machine": "Saw", "from": "steel", "to": "brass", "duration": 5}, {"machine": "Saw", "from": "brass", "to": "steel", "duration": 60}],
          "transport": [{"duration": 3}],
          "jobs": [{"id": "A", "family": "steel", "due": 45, "operations": [{"machines": {"Saw": 40}}]},
                   {"id": "B", "family": "brass", "operations": [{"machines": {"Saw": 10}}, {"machines": {"=Mill <1>": 5}}]}] }
        """;
}
