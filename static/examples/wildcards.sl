# A rule of a firewall is needless
# if the others cover all that it matches.
assert host in /.*\.eu\.(db|mq)/
assert host not in /.*\.db/
assert host not in /.*\.eu\.m.*/
