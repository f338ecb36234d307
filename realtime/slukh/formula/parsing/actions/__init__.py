"""What the grammar's `{actions}` do: each public function of these modules is one.

It takes the top values of a reading, as many as it has parameters, and returns what replaces them.
It may add a cost by returning `Costly`, or end the reading by raising `RefusalError`. Any value
that the user has not said yet is `HOLE`.
"""
