"""What the topics declare, gathered by looking in their folders. Nothing else imports a topic.

Each module here loads one kind of file, so that solving loads no figure and no premise.
"""
