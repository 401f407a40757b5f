"""The diary, the views that belong to no subject, the digest and the printed report."""
